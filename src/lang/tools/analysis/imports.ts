import type { List } from '../../syntax/commands.ts';
import type { Node } from '../../syntax/walk.ts';
import type { Param, Word, WordPart } from '../../syntax/words.ts';
import { directivesOf } from './directives.ts';
import { constantText, invocationOf, splitArguments } from './invocation.ts';
import { partitionPoint } from './sorted.ts';
import type { Symbols } from './symbols.ts';

/** A `source`, `.` or `use`. */
export interface Import {
  keyword: string;
  word: Word;
  /** Null if only running the script would tell. One that starts with `///` is embedded. */
  path: string | null;
  /** The paths that ShellCheck's `source=` and `source-path=` suggest, best first. */
  hints: string[];
}

function directoryOf(path: string): string {
  return path.replace(/\/?[^/]*$/, '') || (path.startsWith('/') ? '/' : '.');
}

/** `path` is where the script is, and `mainPath` what `$0` would be. Both are absolute. */
export function findImports(symbols: Symbols, path: string, mainPath: string): Import[] {
  const paths = new PathEvaluator(symbols, path, mainPath);
  const imports: Import[] = [];
  const directives = directivesOf(symbols.script);
  const files = directives.filter(({ key }) => key === 'source');
  const folders = new Set(
    directives.flatMap(({ key, value }) => (key === 'source-path' ? [value] : [])),
  );
  const namedBefore = ({ start }: Node): string[] => {
    const last = files[partitionPoint(files, ({ end }) => end <= start) - 1];
    const gap = last === undefined ? null : symbols.script.source.text.slice(last.end, start);
    return gap !== null && /^(\s|#.*\n)*$/.test(gap) ? [last.value] : [];
  };
  const uses = symbols.occurrences.filter(
    ({ space, name }) => space === 'command' && ['source', '.', 'use'].includes(name),
  );
  for (const { node, ancestors } of uses) {
    const call = node.kind === 'simple' ? invocationOf(node) : null;
    if (call === null) continue;
    const { flags, operands } = splitArguments(call.args);
    const word = operands.at(0);
    if (word === undefined || flags.has('--extern')) continue;
    const value = paths.value(word);
    const prefix = flags.has('--builtin') ? '///' : '';
    const named = [...ancestors, node].flatMap(namedBefore).at(-1);
    const wanted = named ?? value;
    const inFolders =
      wanted === null
        ? []
        : [...folders].map(
            (folder) => `${folder.replace(/^SCRIPTDIR/, directoryOf(path))}/${wanted}`,
          );
    const hints = named === undefined ? inFolders : [named, ...inFolders];
    imports.push({ keyword: call.name, word, path: value && prefix + value, hints });
  }
  return imports;
}

/** Follows the usual ways in which a script finds its own directory. */
class PathEvaluator {
  private readonly known: Map<string, string | null>;

  constructor(
    private readonly symbols: Symbols,
    path: string,
    mainPath: string,
  ) {
    this.known = new Map([
      ['0', mainPath],
      ['BASH_SOURCE', path],
      ['_this_dir', directoryOf(path)],
      ['LIB_OSH', '///osh'],
      ['LIB_YSH', '///ysh'],
    ]);
  }

  value(node: Node): string | null {
    switch (node.kind) {
      case 'word':
      case 'double-quoted':
        return this.joined(node.parts);
      case 'literal':
      case 'escaped':
      case 'single-quoted':
        return node.kind === 'literal' && /^~|[*?]/.test(node.text) ? null : node.text;
      case 'param':
        return this.param(node);
      case 'name':
        return this.variable(node.name);
      case 'expr-sub':
        return node.format === undefined ? this.value(node.expr) : null;
      case 'binary':
        return node.op === '++' ? this.joined([node.left, node.right]) : null;
      case 'command-sub':
        return node.body instanceof Error ? null : this.output(node.body);
      default:
        return null;
    }
  }

  private joined(parts: (WordPart | Node)[]): string | null {
    const values = parts.map((part) => this.value(part));
    return values.includes(null) ? null : values.join('');
  }

  private param({ name, prefix, subscript, op }: Param): string | null {
    const isFirst =
      subscript === null || (typeof subscript === 'object' && constantText(subscript) === '0');
    const value = prefix === '' && isFirst ? this.variable(name) : null;
    if (value === null || op === null || (op.kind === 'test' && op.op === '-')) return value;
    const stripsName = op.kind === 'strip' && op.op === '%' && constantText(op.pattern) === '/*';
    return stripsName ? directoryOf(value) : null;
  }

  private variable(name: string): string | null {
    if (!this.known.has(name)) {
      this.known.set(name, null);
      const writes = this.symbols.named(name, 'variable').filter(({ role }) => role !== 'read');
      const assigned = writes.filter(({ role, value }) => role === 'write' || value !== undefined);
      const value = assigned.length === 1 ? assigned[0].value : undefined;
      if (value !== undefined) this.known.set(name, this.value(value));
    }
    return this.known.get(name) ?? null;
  }

  /** What `dirname X`, `realpath X` or `cd X && pwd` prints. */
  private output({ commands }: List): string | null {
    const steps = commands.flatMap((step) => (step.kind === 'and-or' ? step.commands : [step]));
    const calls = steps.map((step) => (step.kind === 'simple' ? invocationOf(step) : null));
    const names = calls.map((call) => call?.name).join(' ');
    const operand = splitArguments(calls[0]?.args ?? []).operands.at(0);
    const value = operand === undefined ? null : this.value(operand);
    if (value === null) return null;
    if (names === 'dirname') return directoryOf(value);
    return /^(realpath|readlink|cd (exit )?pwd)$/.test(names) ? value : null;
  }
}
