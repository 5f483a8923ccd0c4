/** Turns simple commands into JavaScript, where their words need none of the shell's expansions. */

import type { Simple } from '../../../lang/syntax/commands.ts';
import { type CommandSlot, noExtras, type TypedArgs } from '../../interpreter/callees.ts';
import { invokeFound } from '../../interpreter/commands/invoke.ts';
import { finishCommand, fixedName } from '../../interpreter/commands/simple.ts';
import defer * as trace from '../../interpreter/trace.ts';
import { plainText } from '../../interpreter/words/words.ts';
import { live, membersOf } from '../../jit/members.ts';
import type { Stored } from '../../state/cell.ts';
import type { CommandSite } from '../../state/current-command.ts';
import { compileTypedArgs } from '../compile/calls.ts';
import { invokableOf, Proc } from '../core/callables.ts';
import { Block, BlockCode } from '../core/code.ts';
import { DEFAULT_CODE, StructuredError } from '../core/errors.ts';
import type { Ysh } from '../core/interpreter.ts';
import { type Emitter, isAtom, isUntraced, liveYsh } from './emitter.ts';
import { expression, fixedDict, kept } from './expressions.ts';
import { type Arguments, finished, procShortcut } from './proc-calls.ts';
import { type JitScope, NeedsFrame } from './scopes.ts';
import { withSplitWords } from './split-words.ts';
import { maySplit, wordItem } from './words.ts';

/** `meaning` is what the variable of the command's name holds. */
function runCommand(
  ysh: Ysh,
  site: CommandSite,
  slot: CommandSlot,
  args: string[],
  typed: TypedArgs | null,
  meaning: Stored,
): number {
  const { shell } = ysh;
  shell.current.site = site;
  if (shell.modes.needsSlowPath) {
    const skipped = trace.announce(shell, null);
    if (skipped !== null) return skipped;
    trace.traceWords(shell, [slot.name, ...args]);
  }
  const proc = meaning === undefined ? (ysh.findNode?.(slot.name) ?? null) : invokableOf(meaning);
  const extras =
    typed === null ? noExtras : { typed, redirectMark: null, last: false, plainly: false };
  return finishCommand(shell, slot.name, args, invokeFound(shell, slot, proc, args, extras));
}

function raise(ysh: Ysh, message: string): number {
  return ysh.raise(new StructuredError(message, DEFAULT_CODE));
}

/** The plain forms of `failed` and `error`, which often stand in tight loops. */
function inlinedBuiltin(emit: Emitter, name: string, words: string[]): string | null {
  if (name === 'error' && words.length === 1 && isAtom(words[0]))
    return emit.call(raise, 'ysh', words[0]);
  if (name !== 'failed' || words.length > 0) return null;
  const status = `${liveYsh.lastError} !== 0 && ${liveYsh.hasFailed} ? 0 : 1`;
  return `(${live.params.lastArg} = 'failed', flow = ${status}, ${finished('flow')})`;
}

function blockLiteral({ emit, unit }: JitScope, block: NonNullable<Simple['block']>): string {
  const code = emit.constant(new BlockCode(unit, unit.site(block), block.body, true));
  return `new ${emit.constant(Block)}(${code}, ${live.vars.frame})`;
}

/** Adds steps that evaluate the arguments. Null if they are not just a list of expressions. */
function plainArguments(
  scope: JitScope,
  { typedArgs: list, block }: Simple,
  words: string[],
  steps: string[],
): Arguments | null {
  const { emit, unit } = scope;
  const positional = list?.positional.filter((arg) => arg.kind !== 'spread') ?? [];
  const named = list?.named.filter((arg) => arg.kind !== 'spread') ?? [];
  const hasSpread =
    list !== null && positional.length + named.length < list.positional.length + list.named.length;
  if (hasSpread || (list !== null && (list.lazy || list.block !== null))) return null;
  if (block !== null && !scope.hasFrame) throw new NeedsFrame();
  const typed = list ?? block;
  const keep = (js: string): string => kept(scope, { js }, steps).js;
  return {
    words: words.map((word) => (word.startsWith('...') ? `...${keep(word.slice(3))}` : keep(word))),
    positional: positional.map((arg) => keep(expression(scope, arg).js)),
    named: named.map(({ name, value }) => [name, keep(expression(scope, value).js)]),
    block: block && keep(blockLiteral(scope, block)),
    site: typed && emit.constant(unit.site(typed)),
  };
}

function typedArguments({ emit }: JitScope, { positional, named, block, site }: Arguments): string {
  if (site === null) return 'null';
  const dict = named.length === 0 ? 'null' : fixedDict(emit, named);
  const list = `[${positional.join(', ')}]`;
  return `{ positional: ${list}, named: ${dict}, block: ${block ?? 'null'}, site: ${site} }`;
}

/** An expression that runs the command and gives a status, Flow or RAISED; null if it stays a closure. */
export function simpleCommand(scope: JitScope, node: Simple): string | null {
  const name = fixedName(node.words);
  if (name === null || node.redirects.length + node.assignments.length > 0) return null;
  const code = namedCommand(scope, node, name);
  if (code === null || !node.words.some(maySplit)) return code;
  const isSimple = live.options.simple_word_eval;
  return `(${isSimple} === true ? ${code} : ${withSplitWords(scope, node, name)})`;
}

/** These forms of `json` and `printf` touch no variable, though others do. */
function onlyPrints(name: string, { words, typedArgs }: Simple): boolean {
  const first = words.length > 1 ? words[1].parts : [];
  if (name === 'json' || name === 'json8')
    return typedArgs !== null && first.length > 0 && plainText(words[1]) === 'write';
  const format = first.length === 1 && first[0].kind === 'single-quoted' ? first[0].text : '-';
  return name === 'printf' && !/^-|%[^a-zA-Z%]*[hjlLtz]*n/.test(format);
}

function namedCommand(scope: JitScope, node: Simple, name: string): string | null {
  const { emit, unit } = scope;
  const slot = emit.ysh.shell.commands.slot(name);
  if (slot.builtin !== null && !slot.builtin.blind && !onlyPrints(name, node)) return null;
  const words = node.words.slice(1).flatMap((word) => wordItem(scope, word) ?? []);
  if (words.length < node.words.length - 1) return null;
  emit.runsCommands = true;
  const site = emit.constant(unit.compiler.commandSite(node));
  const steps = [`${live.current.site} = ${site}`];
  const args = plainArguments(scope, node, words, steps);
  if (args === null && !scope.hasFrame) throw new NeedsFrame();
  const meaning = kept(
    scope,
    { js: slot.builtin?.special ? 'undefined' : scope.stored(name) },
    steps,
  ).js;
  const typed =
    args === null ? emit.call(compileTypedArgs(unit, node)) : typedArguments(scope, args);
  const general = emit.call(
    runCommand,
    'ysh',
    site,
    emit.constant(slot),
    `[${(args?.words ?? words).join(', ')}]`,
    typed,
    meaning,
  );
  const inlined = args?.site === null ? inlinedBuiltin(emit, name, args.words) : null;
  if (inlined !== null) {
    const called = emit.constant(slot);
    const isBuiltin = `${meaning} === undefined && ${membersOf<CommandSlot>(called).func} === null && ${membersOf<CommandSlot>(called).builtin} !== null`;
    return `(${steps.join(', ')}, ${isBuiltin} && ${isUntraced} ? ${inlined} : ${general})`;
  }
  const likely = unit.module.cells.get(name)?.value;
  const isFixed = args !== null && !words.some((word) => word.startsWith('...'));
  const shortcut =
    isFixed && likely instanceof Proc ? procShortcut(emit, likely, meaning, args) : '';
  return `(${steps.join(', ')}, ${shortcut}${general})`;
}
