import { staticContext } from '../../parse/context.ts';
import { parseScript, type Script } from '../../parse/script.ts';
import { walk } from '../../syntax/walk.ts';
import type { Word } from '../../syntax/words.ts';
import { Source } from '../../text/source.ts';
import { constantText, type Invocation, invocationOf, splitArguments } from './invocation.ts';
import type { Library } from './library.ts';
import type { Program } from './program.ts';

/** Commands that run another, with their flags that take an argument and the operands to skip. */
const wrappers = new Map<string, [withArgument: string, skipped: number]>([
  ['exec', ['a', 0]],
  ['env', ['uCS', 0]],
  ['sudo', ['ugCDhpRT', 0]],
  ['xargs', ['adEILnPs', 0]],
  ['nohup', ['', 0]],
  ['nice', ['n', 0]],
  ['timeout', ['ks', 1]],
  ['boolstatus', ['', 0]],
]);

/** The programs that a script runs by name, in alphabetical order. */
export function externalCommands(program: Program, library: Library): string[] {
  const defined = new Set(library.builtins);
  const used = new Set<string>();
  for (const { script, symbols, imports } of program.units.values()) {
    for (const { name, role, space, node } of symbols.occurrences) {
      // In YSH a variable may hold a proc or a module.
      const isCallable =
        space === 'command' || (script.dialect === 'ysh' && node.kind !== 'assignment');
      if (role !== 'read' && isCallable) defined.add(name);
    }
    for (const { keyword, path } of imports) {
      if (keyword === 'use' && path !== null) defined.add(path.replace(/.*\/|\.\w+$/g, ''));
    }
    for (const call of callsIn(script)) {
      for (const name of namesRun(call.name, call.args)) used.add(name);
      for (const name of namesDefined(call.name, call.args)) defined.add(name);
    }
  }
  return [...used].filter((name) => name !== '' && !defined.has(name)).sort();
}

/** It looks inside the constant text that `trap` and `eval` run. */
function callsIn({ tree, dialect }: Script): Invocation[] {
  const calls: Invocation[] = [];
  walk(tree, (node) => {
    const call = node.kind === 'simple' ? invocationOf(node) : null;
    if (call === null) return;
    calls.push(call);
    const { operands } = splitArguments(call.args);
    const takesCode = operands.length > 1 ? call.name === 'trap' : call.name === 'eval';
    const code = takesCode && operands.length > 0 ? constantText(operands[0]) : null;
    if (code === null || /^(-|\d+)$/.test(code)) return;
    calls.push(...callsIn(parseScript(new Source('', code), staticContext(dialect))));
  });
  return calls;
}

function namesRun(name: string, args: Word[]): string[] {
  const wrapper = wrappers.get(name);
  if (wrapper === undefined) return [name];
  const operands = splitArguments(args, wrapper[0]).operands.slice(wrapper[1]);
  const at = operands.findIndex(
    ({ parts: [first] }) => first.kind !== 'literal' || !first.text.includes('='),
  );
  const inner = at < 0 ? null : constantText(operands[at]);
  return inner === null ? [name] : [name, ...namesRun(inner, operands.slice(at + 1))];
}

/** The commands that `alias` and `hay define` make. */
function namesDefined(name: string, args: Word[]): string[] {
  const texts = args.map((word) => constantText(word) ?? '');
  if (name === 'alias') return texts.map((text) => text.split('=')[0]);
  return name === 'hay' && texts[0] === 'define'
    ? texts.slice(1).flatMap((text) => text.split('/'))
    : [];
}
