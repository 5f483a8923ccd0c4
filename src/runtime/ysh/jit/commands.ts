/** Turns simple commands into JavaScript, where their words need none of the shell's expansions. */

import type { Simple } from '../../../lang/syntax/commands.ts';
import type { Word, WordPart } from '../../../lang/syntax/words.ts';
import type { ArgList } from '../../../lang/syntax/ysh.ts';
import { noExtras } from '../../builtins/builtin.ts';
import type { CommandSite } from '../../compile/compiler.ts';
import { invokeFound } from '../../compile/invoke.ts';
import { finishCommand, fixedName } from '../../compile/simple.ts';
import defer * as trace from '../../compile/trace.ts';
import { plainText } from '../../compile/words.ts';
import type { Stored } from '../../state/cell.ts';
import type { CommandSlot } from '../../state/commands.ts';
import { spliced } from '../../value/convert.ts';
import { invokableOf } from '../callables.ts';
import { compileTypedArgs } from '../compile/calls.ts';
import type { Ysh } from '../interpreter.ts';
import type { TypedArgs } from '../typed-args.ts';
import { dictLiteral, expression, joinedText } from './expressions.ts';
import { type JitScope, NeedsFrame } from './scopes.ts';

/** The builtins that never look at the variables of the code that runs them. */
const blindBuiltins = new Set([':', 'true', 'false', 'echo', 'write', 'error', 'failed', 'exit']);

/** `meaning` is what the variable of the command's name holds. */
function runCommand(ysh: Ysh, site: CommandSite, slot: CommandSlot, args: string[], typed: TypedArgs | null, meaning: Stored): number {
  const { shell } = ysh;
  shell.site = site;
  if (shell.watched) {
    const skipped = trace.announce(shell, null);
    if (skipped !== null) return skipped;
    trace.traceWords(shell, [slot.name, ...args]);
  }
  const proc = meaning === undefined ? (ysh.findNode?.(slot.name) ?? null) : invokableOf(meaning);
  const extras = typed === null ? noExtras : { arrays: null, typed, redirectMark: null, last: false, plainly: false };
  return finishCommand(shell, slot.name, args, invokeFound(shell, slot, proc, args, extras));
}

function isFixedText(part: WordPart): boolean {
  return part.kind !== 'literal' || !/[*?[({~]/.test(part.text);
}

/** An item of an array literal, or null for a word that the core must expand. */
function wordItem(scope: JitScope, { parts }: Word): string | null {
  const { emit, unit } = scope;
  if (parts.length === 1 && parts[0].kind === 'splice') {
    return `...${emit.call(spliced, expression(scope, parts[0].expr).js, emit.constant(unit.site(parts[0])))}`;
  }
  const maySplit = !emit.ysh.shell.options.simple_word_eval && parts.some(({ kind }) => kind === 'param');
  return maySplit || !parts.every(isFixedText) ? null : joinedText(scope, parts);
}

/** Null if the arguments are not just a list of expressions. */
function plainArguments(scope: JitScope, list: ArgList): string | null {
  const positional = list.positional.filter((arg) => arg.kind !== 'spread');
  const named = list.named.filter((arg) => arg.kind !== 'spread');
  const hasSpread = positional.length + named.length < list.positional.length + list.named.length;
  if (list.lazy || list.block !== null || hasSpread) return null;
  const values = positional.map((arg) => expression(scope, arg).js);
  const dict = named.length === 0 ? 'null' : dictLiteral(scope, named.map(({ name, value }) => [name, value]));
  return `{ positional: [${values.join(', ')}], named: ${dict}, block: null, site: ${scope.emit.constant(scope.unit.site(list))} }`;
}

function typedArguments(scope: JitScope, node: Simple): string {
  if (node.typedArgs === null && node.block === null) return 'null';
  const plain = node.typedArgs && node.block === null ? plainArguments(scope, node.typedArgs) : null;
  if (plain === null && !scope.hasFrame) throw new NeedsFrame();
  return plain ?? scope.emit.call(compileTypedArgs(scope.unit, node));
}

/** An expression that runs the command and gives its status or Flow; null if it stays a closure. */
export function simpleCommand(scope: JitScope, node: Simple): string | null {
  const { emit, unit } = scope;
  const name = fixedName(node.words);
  if (name === null || node.redirects.length + node.assignments.length > 0) return null;
  const slot = emit.ysh.shell.commands.slot(name);
  const writesJson = /^json8?$/.test(name) && node.typedArgs !== null && plainText(node.words.at(1) ?? node.words[0]) === 'write';
  if (slot.builtin !== null && !blindBuiltins.has(name) && !writesJson) return null;
  const words = node.words.slice(1).map((word) => wordItem(scope, word));
  if (words.includes(null)) return null;
  emit.runsCommands = true;
  const site = emit.constant(unit.compiler.commandSite(node));
  const meaning = slot.builtin?.special ? 'undefined' : scope.stored(name);
  return `(shell.site = ${site}, ${emit.call(runCommand, 'ysh', site, emit.constant(slot), `[${words.join(', ')}]`, typedArguments(scope, node), meaning)})`;
}
