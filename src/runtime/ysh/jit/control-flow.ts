/** `break`, `continue`, `return` and `try`, as JavaScript's own control flow. */

import type { Command, Simple } from '../../../lang/syntax/commands.ts';
import type { Shell } from '../../interpreter/shell.ts';
import defer * as trace from '../../interpreter/trace.ts';
import { plainText } from '../../interpreter/words/words.ts';
import { live, membersOf } from '../../jit/members.ts';
import type { CommandSite } from '../../state/current-command.ts';
import { Attempt } from '../core/attempt.ts';
import { procNamed } from '../core/lookup.ts';
import { type Context, finishing, succeeding } from './context.ts';
import { isUntraced } from './emitter.ts';

type Generate = (context: Context, body: Command) => string;

/** Tracing may have been turned on since the generated code began to run. */
function announce(shell: Shell, site: CommandSite, words: string[]): void {
  shell.current.site = site;
  if (trace.announce(shell, null) === null) trace.traceWords(shell, words);
}

/** Null for any other command, or if the name has been redefined. */
export function controlFlow(context: Context, node: Simple, generate: Generate): string | null {
  const { emit, unit } = context.scope;
  const words = node.words.flatMap((word) => plainText(word) ?? []);
  const hasExtras = node.redirects.length + node.assignments.length > 0 || node.typedArgs !== null;
  if (hasExtras || words.length === 0 || words.length < node.words.length) return null;
  if (emit.ysh.shell.isFunction(words[0]) || procNamed(emit.ysh, words[0]) !== null) return null;
  const code =
    node.block === null
      ? jump(context, words)
      : words.join(' ') === 'try'
        ? attempt(context, node.block.body, generate)
        : null;
  if (code === null) return null;
  const site = emit.constant(unit.compiler.commandSite(node));
  return `if (!(${isUntraced})) ${emit.call(announce, 'shell', site, emit.constant(words))};\n${code}`;
}

function jump(context: Context, [name, ...args]: string[]): string | null {
  if (name === 'return' && context.gives === 'status') {
    if (args.length === 0) return context.leave(live.status.last);
    const isFixed = args.length === 1 && /^\d{1,2}$/.test(args[0]);
    return isFixed ? context.leave(`${live.status.last} = ${Number(args[0])}`) : null;
  }
  if (context.loop === null || args.length > 0 || (name !== 'break' && name !== 'continue'))
    return null;
  return `${succeeding(context, noteLastWord(context, name))} ${name} ${context.loop};`;
}

function noteLastWord({ scope }: Context, word: string): string {
  return `${live.params.lastArg} = ${scope.emit.constant(word)};`;
}

function attempt(context: Context, body: Command, generate: Generate): string {
  const { emit } = context.scope;
  const [guard, thrown, label] = [emit.local(), emit.local(), emit.fresh('attempt')];
  const fail = (error: string): string => `{ ${thrown} = ${error}; break ${label}; }`;
  const code = `${guard} = new ${emit.constant(Attempt)}(ysh); ${thrown} = null;
    ${label}: try {\n${generate({ ...context, fail }, body)}\n}
    catch (error) { ${thrown} = error; }
    finally { ${membersOf<Attempt>(guard).end}(${thrown}); ${noteLastWord(context, 'try')} }`;
  return finishing(context, code);
}
