/** Turns simple commands into JavaScript, where their words need none of the shell's expansions. */

import type { Redirect, Simple } from '../../../lang/syntax/commands.ts';
import {
  type CommandSlot,
  extrasWith,
  noExtras,
  type TypedArgs,
} from '../../interpreter/callees.ts';
import { invokeFound } from '../../interpreter/commands/invoke.ts';
import { compileRedirects } from '../../interpreter/commands/redirects.ts';
import { finishCommand, fixedName } from '../../interpreter/commands/simple.ts';
import defer * as trace from '../../interpreter/trace.ts';
import { plainText } from '../../interpreter/words/words.ts';
import { live } from '../../jit/members.ts';
import { Purpose } from '../../process/redirect.ts';
import type { Stored } from '../../state/cell.ts';
import type { CommandSite } from '../../state/current-command.ts';
import { blockArgument, compileTypedArgs } from '../compile/calls.ts';
import { BuiltinProc, invokableOf, Proc } from '../core/callables.ts';
import { Block, BlockCode } from '../core/code.ts';
import type { Ysh } from '../core/interpreter.ts';
import { asClosure } from './borrowed-frame.ts';
import {
  assertion,
  builtinShortcut,
  ending,
  isBlindForm,
  isPlainBuiltin,
  rethrowShortcut,
} from './builtin-calls.ts';
import { expression, fixedDict, kept } from './expressions.ts';
import { type Arguments, procShortcut } from './proc-calls.ts';
import { type JitScope, NeedsFrame } from './scopes.ts';
import { isSplice, listOf, maySplit, wordItems } from './words.ts';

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
  const extras = extrasWith(typed);
  return finishCommand(shell, slot.name, args, invokeFound(shell, slot, proc, args, extras));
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
  const passed = list?.block ?? null;
  if (hasSpread || list?.lazy === true || (passed !== null && block !== null)) return null;
  if (block !== null && !scope.hasFrame) throw new NeedsFrame();
  const typed = list ?? block;
  const keep = (js: string): string => kept(scope, { js }, steps).js;
  return {
    words: words.map((word) => (isSplice(word) ? `...${keep(word.slice(3))}` : keep(word))),
    positional: positional.map((arg) => keep(expression(scope, arg).js)),
    named: named.map(({ name, value }) => [name, keep(expression(scope, value).js)]),
    block:
      passed === null
        ? block && keep(blockLiteral(scope, block))
        : keep(
            emit.call(
              blockArgument,
              expression(scope, passed).js,
              emit.constant(unit.site(passed)),
            ),
          ),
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
  if (name === null || node.assignments.length > 0) return null;
  const code = (node.redirects.length > 0 ? message : namedCommand)(scope, node, name);
  if (code === null || !node.words.some(maySplit)) return code;
  const isSimple = live.options.simple_word_eval;
  return `(${isSimple} === true ? ${code} : ${asClosure(scope, node, name)})`;
}

/** `echo … >&2` and its like, which many a proc has in a branch that seldom runs. */
function message(scope: JitScope, node: Simple, name: string): string | null {
  const { emit, unit } = scope;
  const { shell } = emit.ysh;
  const isDuplicate = ({ op, fd, target }: Redirect): boolean =>
    op === '>&' && (fd ?? 1) === 1 && /^\d$/.test(plainText(target) ?? '');
  const isPrinter = name === 'echo' || name === 'write' || isBlindForm(name, node);
  const hasOnlyWords = node.typedArgs === null && node.block === null;
  if (!isPrinter || !hasOnlyWords || !node.redirects.every(isDuplicate)) return null;
  const words = wordItems(scope, node.words.slice(1));
  if (words === null) return null;
  emit.runsCommands = true;
  const [slot, redirect] = [
    shell.commands.slot(name),
    compileRedirects(unit.compiler, node.redirects),
  ];
  const run = (args: string[]): number => {
    const { mark } = shell.fds;
    let status: number;
    try {
      status = redirect(Purpose.Shell) ? invokeFound(shell, slot, null, args, noExtras) : 1;
    } finally {
      shell.fds.restore(mark);
    }
    return finishCommand(shell, name, args, status);
  };
  return `(${isPlainBuiltin(emit, slot, scope.stored(name))}
    ? (${live.current.site} = ${emit.constant(unit.compiler.commandSite(node))}, ${emit.call(run, listOf(emit, words))})
    : ${asClosure(scope, node, name)})`;
}

/** Code that has the command run in the usual way. */
function generalCall(
  { emit }: JitScope,
  site: string,
  slot: CommandSlot,
  words: string[],
  typed: string,
  meaning: string,
): string {
  return emit.call(
    runCommand,
    'ysh',
    site,
    emit.constant(slot),
    listOf(emit, words),
    typed,
    meaning,
  );
}

/** Only the builtin leaves the variables alone, so `assert` must mean nothing else at present. */
function assertCommand(scope: JitScope, node: Simple, slot: CommandSlot): string | null {
  const { emit, unit } = scope;
  const isRedefined = slot.func !== null || unit.module.cells.get(slot.name)?.value !== undefined;
  const claim = isRedefined ? null : assertion(scope, node);
  if (claim === null) return null;
  emit.runsCommands = true;
  const [holds, argument] = claim;
  const site = emit.constant(unit.compiler.commandSite(node));
  const typed = typedArguments(scope, {
    words: [],
    positional: [argument],
    named: [],
    block: null,
    site: emit.constant(unit.site(node.typedArgs ?? node)),
  });
  const report = generalCall(scope, site, slot, [], typed, 'undefined');
  return `(${isPlainBuiltin(emit, slot, scope.stored(slot.name))}
    ? (${live.current.site} = ${site}, ${holds} ? ${ending(emit.constant(slot.name), 'true')} : ${report})
    : ${asClosure(scope, node, slot.name)})`;
}

/** Whether a word may stand for a variable of the caller, as in `p :out`. */
function mayNameVariable({ words }: Simple, callee: Stored): boolean {
  if (callee instanceof Proc) return callee.definition.binder?.takesPlaces ?? false;
  return words.some((word) => /^:[a-z_]\w*$/i.test(plainText(word) ?? ''));
}

function namedCommand(scope: JitScope, node: Simple, name: string): string | null {
  const { emit, unit } = scope;
  const slot = emit.ysh.shell.commands.slot(name);
  if (name === 'assert') return assertCommand(scope, node, slot);
  const isBlind = slot.builtin === null || slot.builtin.blind || isBlindForm(name, node);
  if (!isBlind && !(name === 'printf' && scope.hasFrame)) return null;
  const likely = unit.module.cells.get(name)?.value;
  if (!scope.hasFrame && slot.builtin === null && mayNameVariable(node, likely))
    throw new NeedsFrame();
  const words = wordItems(scope, node.words.slice(1));
  if (words === null) return null;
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
  const general = generalCall(scope, site, slot, args?.words ?? words, typed, meaning);
  const inlined = args && builtinShortcut(scope, name, node, args);
  if (inlined !== null) {
    const [applies, result] = inlined;
    return `(${steps.join(', ')}, ${isPlainBuiltin(emit, slot, meaning)} && ${applies} ? ${result} : ${general})`;
  }
  let shortcut = '';
  if (args !== null && likely instanceof Proc)
    shortcut = procShortcut(emit, name, likely, meaning, args);
  if (args !== null && likely instanceof BuiltinProc)
    shortcut = rethrowShortcut(emit, likely, meaning, args);
  return `(${steps.join(', ')}, ${shortcut}${general})`;
}
