/** Funcs, procs and blocks as JavaScript functions that keep their variables to themselves. */

import type { Command } from '../../../lang/syntax/commands.ts';
import type { Func, Proc } from '../../../lang/syntax/ysh.ts';
import { live, membersOf } from '../../jit/members.ts';
import { noteCall } from '../../value/errors.ts';
import { CallRecords } from '../core/call-records.ts';
import type { Definition, Direct } from '../core/callables.ts';
import type { BlockCode, DirectBlock } from '../core/code.ts';
import type { Variable } from '../core/frame.ts';
import { Emitter, liveYsh } from './emitter.ts';
import { BareScope, FrameScope, unlessFrameIsNeeded } from './scopes.ts';
import { checkSignals, type Context, statement } from './statements.ts';

/** Leaving by `break`, and not through a `finally`, spares every error a second throw. */
function leave(result: string): string {
  return `{ result = ${result}; break call; }`;
}

/** Statements that run the body, and then have set `result` or `failure`. */
function guarded(scope: BareScope, body: Command, gives: Context['gives']): string {
  const [atEnd, afterFlow] = {
    value: ['null', liveYsh.returned],
    status: [live.status.last, live.status.last],
    flow: [live.status.last, 'flow'],
  }[gives];
  const fail = (error: string): string => `{ failure = ${error}; break call; }`;
  const code = statement(
    { scope, loop: null, onFlow: () => leave(afterFlow), gives, leave, fail },
    body,
  );
  return `let result, failure = null;
    call: try {\n${code}\n${leave(atEnd)} } catch (error) { failure = error; }`;
}

/** Gives statements that do what `enter` and `leave` do, which the engine would not inline whole. */
function onCallStack(emit: Emitter, definition: Definition): [enter: string, leave: string] {
  const { calls, current, nesting } = live;
  const general = `${membersOf<Definition>(emit.constant(definition)).enter}(site)`;
  const record = `${membersOf<CallRecords>(emit.constant(definition.records)).of}(site, caller)`;
  return [
    `const running = ${current.site}, depth = ${nesting.loopDepth}, caller = ${calls.frame};
    if (${calls.functionDepth} >= ${calls.functionLimit}) ${general};
    else { ${calls.frame} = ${record}; ${calls.functionDepth}++; ${nesting.loopDepth} = 0; }`,
    `${calls.frame} = caller; ${calls.functionDepth}--; ${nesting.loopDepth} = depth; ${current.site} = running;`,
  ];
}

export function compileDirect(definition: Definition, { kind, body }: Proc | Func): Direct | null {
  const { unit, name } = definition;
  const emit = new Emitter(unit.ysh);
  emit.definition = definition;
  const params = definition.parameters.map(({ global }) => global.name);
  const scope = new BareScope(new FrameScope(emit, unit, 'captured', false), params, body, true);
  const args = params.map((_, i) => `argument${i}`);
  return unlessFrameIsNeeded(() => {
    const bind = params.map((param, i) => scope.declare(param, { js: args[i] }, false)).join(' ');
    const run = guarded(scope, body, kind === 'func' ? 'value' : 'status');
    const noted = emit.call(noteCall, 'failure', live.current.site, emit.constant(name), 'site');
    const [enter, exit] = emit.runsCommands ? onCallStack(emit, definition) : ['', ''];
    const raise = `${liveYsh.raise}(failure)`;
    const passOn = kind === 'func' ? `${raise}; return undefined;` : `return ${raise};`;
    const code = `${checkSignals} ${bind} ${enter}\n${run}
      if (failure !== null) { ${noted}; ${exit} ${passOn} }
      ${exit} return result;`;
    return emit.build(['captured', 'site', ...args], code) as Direct;
  });
}

export function compileDirectBlock(block: BlockCode): DirectBlock | null {
  const { unit, body } = block;
  const emit = new Emitter(unit.ysh);
  const outer = new FrameScope(emit, unit, 'captured');
  return unlessFrameIsNeeded(() => {
    const run = guarded(new BareScope(outer, [], body, false), body, 'flow');
    // To assign a name that does not exist outside would make it a variable of the block.
    const exist = [...outer.assigned].map(
      (it) => `${membersOf<Variable>(emit.constant(it)).existsFor}(captured)`,
    );
    const records = emit.constant(new CallRecords('eval', 'block', ''));
    const code = `if (!(${exist.join(' && ') || 'true'})) return null;
      const caller = ${live.calls.frame};
      ${liveYsh.returned} = null;
      ${live.calls.frame} = ${membersOf<CallRecords>(records).of}(site, caller); ${live.calls.functionDepth}++;
      ${run}
      ${live.calls.frame} = caller; ${live.calls.functionDepth}--;
      return failure === null ? result : ${liveYsh.raise}(failure);`;
    return emit.build(['captured', 'site'], code) as DirectBlock;
  });
}
