/** Which variables and commands a node names, and what it does with them. */

import { asAssignment } from '../../syntax/assignment.ts';
import type { Node } from '../../syntax/walk.ts';
import type { Word, WordPart } from '../../syntax/words.ts';
import type { Name } from '../../syntax/ysh.ts';
import type { Source, Span } from '../../text/source.ts';
import {
  constantText,
  declarers,
  type Invocation,
  invocationOf,
  splitArguments,
} from './invocation.ts';

/** The span is that of the name alone. */
export interface Use extends Span {
  name: string;
  space: 'variable' | 'command';
  role: 'declare' | 'write' | 'read';
  /** What is assigned, where one word or expression says it. */
  value?: Node;
  /** Set by `setglobal`. */
  isGlobal?: boolean;
  /** Exported, or otherwise there for code that the script does not show. */
  escapes?: boolean;
  isArray?: boolean;
  isAssociative?: boolean;
  /** The array in whose subscript it stands. If that is associative, the name is only text. */
  indexes?: string;
}

const identifier = /^[A-Za-z_]\w*$/;

export function namesIn(node: Node, ancestors: Node[], source: Source): Use[] {
  const parent = ancestors.at(-1);
  const after = (from: number, name: string, role: Use['role'], more?: Partial<Use>): Use[] => {
    const start = source.text.indexOf(name, from);
    return identifier.test(name) && start >= 0 ? [variable(name, start, role, more)] : [];
  };
  switch (node.kind) {
    case 'param': {
      const role = node.op?.kind === 'test' && node.op.op === '=' ? 'write' : 'read';
      const own =
        node.op?.kind === 'names' ? [] : after(node.start, node.name, role, { escapes: true });
      return [...own, ...inSubscript(node.name, node.subscript, source)];
    }
    case 'assignment': {
      const escapes = parent?.kind === 'simple' && parent.words.length > 0;
      const isArray = node.subscript !== null || node.value.kind === 'array';
      const value = node.append ? undefined : node.value;
      const own = variable(node.name, node.start, 'write', { value, escapes, isArray });
      return [own, ...inSubscript(node.name, node.subscript, source)];
    }
    case 'for':
    case 'select':
      return after(node.start + node.kind.length, node.name, 'write', {
        escapes: true,
        value: node,
      });
    case 'redirect':
      return typeof node.fd === 'string'
        ? after(node.start, node.fd, 'write', { escapes: true })
        : [];
    case 'coproc': {
      const name = node.name && constantText(node.name);
      return node.name && name ? after(node.name.start, name, 'write', { escapes: true }) : [];
    }
    case 'arith':
      return inArithmetic(node.parts, source);
    case 'simple': {
      const call = invocationOf(node);
      return call === null
        ? []
        : [command(call.name, call.nameWord, 'read'), ...inArguments(call, source)];
    }
    case 'word':
      if (parent?.kind !== 'function' || parent.name !== node) return [];
      return [command(source.slice(node), node, 'declare')];
    case 'parameter':
      return after(node.start, node.name, 'declare', { escapes: true });
    case 'place':
      return after(node.start, node.name, 'write', { escapes: true });
    case 'name':
      return [yshName(node, parent)];
    default:
      return [];
  }
}

function variable(name: string, start: number, role: Use['role'], more?: Partial<Use>): Use {
  return { name, start, end: start + name.length, space: 'variable', role, ...more };
}

function command(name: string, { start, end }: Span, role: Use['role']): Use {
  return { name, start, end, space: 'command', role };
}

function yshName(node: Name, parent: Node | undefined): Use {
  const as = (role: Use['role'], more?: Partial<Use>): Use =>
    variable(node.name, node.start, role, more);
  switch (parent?.kind) {
    case 'var-decl': {
      if (!parent.names.includes(node)) break;
      const value = parent.names.length === 1 ? (parent.value ?? undefined) : undefined;
      return as('declare', { value, escapes: parent.keyword === null });
    }
    case 'mutation':
      if (!parent.targets.includes(node) || parent.keyword === 'setref') break;
      return as('write', { isGlobal: parent.keyword === 'setglobal' });
    case 'for-each':
    case 'comprehension':
      return parent.names.includes(node) ? as('declare', { escapes: true }) : as('read');
    case 'signature':
    case 'func':
      return as('declare', { escapes: true });
    case 'proc':
      return command(node.name, node, 'declare');
  }
  return as('read');
}

/** A bare name in a subscript may as well be a key, so it proves nothing by being unset. */
function inSubscript(array: string, subscript: Word | string | null, source: Source): Use[] {
  if (typeof subscript !== 'object' || subscript === null) return [];
  return inArithmetic(subscript.parts, source).map((use) => ({ ...use, indexes: array }));
}

function inArithmetic(parts: WordPart[], source: Source): Use[] {
  return parts.flatMap((part) => {
    if (part.kind !== 'literal') return [];
    const names = source
      .slice(part)
      .matchAll(/(?<![\w#])([A-Za-z_]\w*)(\s*(\+\+|--|[-+*/%&|^]?=(?!=)))?/g);
    return [...names].map(({ index, 1: name, 2: assigns }) =>
      variable(name, part.start + index, assigns ? 'write' : 'read', {
        escapes: true,
        value: part,
      }),
    );
  });
}

/** The builtins that take the names of variables, and which of their arguments those are. */
const assigners = new Map<string, (args: Word[]) => (Word | null | undefined)[]>([
  ['read', (args) => withFlag(args, 'adinNptu', '-a')],
  ['mapfile', (args) => splitArguments(args, 'dnOsuCc').operands],
  ['readarray', (args) => splitArguments(args, 'dnOsuCc').operands],
  ['getopts', (args) => [args.at(1)]],
  ['printf', (args) => [splitArguments(args, 'v').flags.get('-v')]],
  ['wait', (args) => [splitArguments(args, 'p').flags.get('-p')]],
  ['json', (args) => (args.length > 1 && constantText(args[0]) === 'read' ? [args[1]] : [])],
  ['hay', (args) => (args.length > 1 && constantText(args[0]) === 'eval' ? [args[1]] : [])],
  ['use', (args) => args.slice(2)],
]);

function withFlag(args: Word[], withArgument: string, flag: string): (Word | null | undefined)[] {
  const { flags, operands } = splitArguments(args, withArgument);
  return [flags.get(flag), ...operands];
}

function inArguments({ name, args }: Invocation, source: Source): Use[] {
  const named = (word: Word | null | undefined, role: Use['role'], more: Partial<Use>): Use[] => {
    const text = word ? constantText(word)?.replace(/^:/, '') : undefined;
    if (!word || text === undefined || !identifier.test(text)) return [];
    const offset = source.slice(word).indexOf(text);
    return offset < 0 ? [] : [variable(text, word.start + offset, role, more)];
  };
  if (name === 'unset') {
    const { flags, operands } = splitArguments(args);
    return flags.has('-f') ? [] : operands.flatMap((word) => named(word, 'read', {}));
  }
  if (!declarers.has(name)) {
    const isArray =
      name === 'mapfile' ||
      name === 'readarray' ||
      (name === 'read' && splitArguments(args, 'adinNptu').flags.has('-a'));
    const words = assigners.get(name)?.(args) ?? [];
    return words.flatMap((word) => named(word, 'write', { escapes: true, isArray }));
  }
  const { flags, operands } = splitArguments(args);
  if (flags.has('-f') || flags.has('-F')) return [];
  const role = flags.has('-p') ? 'read' : name === 'export' ? 'write' : 'declare';
  const escapes = name === 'export' || flags.has('-x') || flags.has('-n');
  const isAssociative = flags.has('-A');
  return operands.flatMap((word) => {
    const assignment = asAssignment(word);
    const isArray = flags.has('-a') || flags.has('-A') || assignment?.value.kind === 'array';
    if (assignment === null) return named(word, role, { escapes, isArray, isAssociative });
    return [
      variable(assignment.name, word.start, role, {
        escapes,
        isArray,
        isAssociative,
        value: assignment.append ? undefined : assignment.value,
      }),
    ];
  });
}
