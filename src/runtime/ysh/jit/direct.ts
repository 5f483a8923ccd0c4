/**
 * Funcs, procs and blocks as JavaScript functions, which take their arguments directly. Each keeps its
 * variables to itself if it can, and otherwise makes a frame.
 */

import type { Command } from '../../../lang/syntax/commands.ts';
import type { Expr, Func, Proc } from '../../../lang/syntax/ysh.ts';
import { live, membersOf } from '../../jit/members.ts';
import type { CallFrame } from '../../state/call-stack.ts';
import { noteCall } from '../../value/errors.ts';
import type { Dict } from '../../value/value.ts';
import { contains, isVariable } from '../compile/search.ts';
import type { Unit } from '../compile/unit.ts';
import { CallRecords } from '../core/call-records.ts';
import type { Definition, Direct } from '../core/callables.ts';
import type { BlockCode, DirectBlock, DirectExpr } from '../core/code.ts';
import type { Frame, Variable } from '../core/frame.ts';
import { BareScope } from './bare-scope.ts';
import type { Context } from './context.ts';
import { Emitter, liveYsh } from './emitter.ts';
import { expression } from './expressions.ts';
import type { Code } from './operators.ts';
import {
  baseWithin,
  declaredNames,
  type FrameRole,
  FrameScope,
  NeedsFrame,
  type JitScope,
  unlessFrameIsNeeded,
} from './scopes.ts';
import { checkSignals, statement } from './statements.ts';

/** Where a body keeps its variables. `open` gives the first ones their values. */
interface Home {
  scope: JitScope;
  open: string;
  close: string;
}

type Binding = [name: string, value: Code];

function withoutFrame(
  outer: FrameScope,
  given: Binding[],
  body: Command | null,
  isCall: boolean,
): Home {
  const names = given.map(([name]) => name);
  const scope = new BareScope(outer, names, body, isCall);
  const open = given.map(([name, value]) => scope.declare(name, value, false)).join(' ');
  return { scope, open, close: '' };
}

function withFrame(scope: FrameScope, given: Binding[], body: Command, base: string): Home {
  const { vars } = live;
  const { emit, unit } = scope;
  const declared = declaredNames(body, emit.ysh.shell.options.for_loop_frames);
  const names = [...given.map(([name]) => name), ...declared];
  const open = `const outerFrame = ${vars.frame}; let frame;
    ${scope.open(names, 'captured', 'outerFrame', base)}
    ${given.map(([name, value]) => scope.define(name, value)).join(' ')}`;
  if (!scope.hasFrame) return { scope, open, close: '' };
  return {
    scope,
    open: `${open} const outerModule = ${vars.module}; ${vars.module} = ${emit.constant(unit.module)};`,
    close: `${vars.frame} = outerFrame; ${vars.module} = outerModule;`,
  };
}

/** Leaving by `break`, and not through a `finally`, spares every error a second throw. */
function leave(result: string): string {
  return `{ result = ${result}; break call; }`;
}

function fail(error: string): string {
  return `{ failure = ${error}; break call; }`;
}

/** Statements that run the body, and then have set `result` or `failure`. */
function guarded(scope: JitScope, body: Command, gives: Context['gives']): string {
  const [atEnd, afterFlow] = {
    value: ['null', `${liveYsh.valueAfter}(flow)`],
    status: [live.status.last, `${liveYsh.statusAfter}(flow)`],
    flow: [live.status.last, 'flow'],
  }[gives];
  const ignoresStatus = gives === 'value' && !scope.hasFrame;
  const onFlow = (): string => leave(afterFlow);
  const code = statement({ scope, loop: null, onFlow, gives, ignoresStatus, leave, fail }, body);
  return `let result, failure = null;
    call: try {\n${code}\n${leave(atEnd)} } catch (error) { failure = error; }`;
}

/** Does what `records.of(site, caller)` does. Here the engine learns whether those are ever null. */
function recordFrom(emit: Emitter, records: CallRecords): string {
  const { last, another } = membersOf<CallRecords>(emit.constant(records));
  const [record, first] = emit.held(last);
  const fits = `${membersOf<CallFrame>(first).site} === site && ${membersOf<CallFrame>(record).caller} === caller`;
  return `(${fits} ? ${record} : ${another}(site, caller))`;
}

/** Gives statements that do what `enter` and `leave` do, which the engine would not inline whole. */
function onCallStack(emit: Emitter, definition: Definition): [enter: string, leave: string] {
  const { calls, current, nesting } = live;
  const general = `${membersOf<Definition>(emit.constant(definition)).enter}(site)`;
  const record = recordFrom(emit, definition.records);
  return [
    `const running = ${current.site}, depth = ${nesting.loopDepth}, caller = ${calls.frame};
    if (${calls.functionDepth} >= ${calls.functionLimit}) ${general};
    else { ${calls.frame} = ${record}; ${calls.functionDepth}++; ${nesting.loopDepth} = 0; }`,
    `${calls.frame} = caller; ${calls.functionDepth}--; ${nesting.loopDepth} = depth; ${current.site} = running;`,
  ];
}

/** Statements that run what the call has deferred, and let that change `result` or `failure`. */
function runDeferred(emit: Emitter, definition: Definition, isFunc: boolean): string {
  const { onEnd } = membersOf<Frame>('frame');
  const { afterDeferred } = membersOf<Definition>(emit.constant(definition));
  return `if (${onEnd} !== null) try {
      ${live.vars.frame} = frame;
      if (failure !== null) ${onEnd}(true);
      else if ((flow = ${afterDeferred}(frame, ${isFunc ? '0' : 'result'})) !== null) result = ${isFunc ? 'null' : 'flow'};
    } catch (error) { failure = error; }`;
}

export function compileDirect(definition: Definition, { kind, body }: Proc | Func): Direct {
  const { unit, name } = definition;
  const isFunc = kind === 'func';
  const given = definition.parameters.map(({ global }, i): Binding => [
    global.name,
    { js: `argument${i}` },
  ]);
  const names = given.map(([, { js }]) => js);
  // Few procs with a signature look at their ARGV, which is empty, so a caller need not make one.
  const hasEmptyArgv = !isFunc && definition.binder !== null;
  const withArgv = hasEmptyArgv ? given.with(0, ['ARGV', { js: '[]' }]) : given;
  // Loops and commands look for signals by themselves.
  const mayRecurse = isFunc && contains(body, (node) => node.kind === 'call');
  const generate = (makeHome: (emit: Emitter) => Home): Direct => {
    const emit = new Emitter(unit.ysh);
    emit.definition = definition;
    const { scope, open, close } = makeHome(emit);
    const run = guarded(scope, body, isFunc ? 'value' : 'status');
    // A command may look at its caller's frame, if there is one.
    if (scope instanceof FrameScope && !scope.hasFrame && emit.runsCommands) throw new NeedsFrame();
    const noted = emit.call(noteCall, 'failure', live.current.site, emit.constant(name), 'site');
    const isSeen = emit.runsCommands || scope.hasFrame;
    const [enter, exit] = isSeen ? onCallStack(emit, definition) : ['', ''];
    const raise = `${liveYsh.raise}(failure)`;
    const passOn = isFunc ? `${raise}; return undefined;` : `return ${raise};`;
    const [keepStatus, restoreStatus] =
      isFunc && isSeen
        ? [
            `const outerStatus = ${live.status.last}, outerStages = ${live.status.stages};`,
            `${live.status.last} = outerStatus; ${live.status.stages} = outerStages;`,
          ]
        : ['', ''];
    const code = `${mayRecurse ? checkSignals : ''} ${enter} ${keepStatus} ${open}\n${run}
      ${scope.hasFrame ? runDeferred(emit, definition, isFunc) : ''} ${close}
      if (failure !== null) { ${noted}; ${exit} ${passOn} }
      ${exit} ${restoreStatus} return result;`;
    return emit.build(['captured', 'site', ...names], code) as Direct;
  };
  const bare = (emit: Emitter): Home =>
    withoutFrame(
      new FrameScope(emit, unit, 'captured', 'enclosing'),
      contains(body, (node) => isVariable(node, 'ARGV')) ? withArgv : given,
      body,
      true,
    );
  const framed = (role: FrameRole): Direct =>
    generate((emit) =>
      withFrame(new FrameScope(emit, unit, 'frame', role), withArgv, body, live.vars.depth),
    );
  const quicker = contains(body, (node) => node.kind === 'func')
    ? (): Direct => framed('aside')
    : (): Direct => generate(bare);
  return unlessFrameIsNeeded(quicker) ?? framed('running');
}

function bindingsFromGiven(names: readonly string[]): Binding[] {
  return names.map((name, i) => [name, { js: `${membersOf<Dict>('given').at}(${i})` }]);
}

/** Null if the expression needs a frame. */
export function compileDirectExpr(
  unit: Unit,
  node: Expr,
  names: readonly string[],
): DirectExpr | null {
  const emit = new Emitter(unit.ysh);
  return unlessFrameIsNeeded(() => {
    const outer = new FrameScope(emit, unit, 'captured');
    const { scope, open } = withoutFrame(outer, bindingsFromGiven(names), null, false);
    const code = `${open} return ${expression(scope, node).js};`;
    return emit.build(['captured', 'given'], code) as DirectExpr;
  });
}

function asEvalCall(emit: Emitter): [enter: string, leave: string] {
  const { frame, functionDepth } = live.calls;
  const record = recordFrom(emit, new CallRecords('eval', 'block', ''));
  return [
    `const caller = ${frame}; ${frame} = ${record}; ${functionDepth}++;`,
    `${frame} = caller; ${functionDepth}--;`,
  ];
}

/** `names` are those of the `vars` that the block is given. A call has an entry on the call stack. */
export function compileDirectBlock(
  block: BlockCode,
  names: readonly string[],
  isCall: boolean,
): DirectBlock {
  const { unit, body } = block;
  const given = bindingsFromGiven(names);
  const generate = (
    emit: Emitter,
    { scope, open, close }: Home,
    outer?: FrameScope,
  ): DirectBlock => {
    const run = guarded(scope, body, 'flow');
    // To assign a name that does not exist outside would make it a variable of the block.
    const exist = [...(outer?.assigned ?? [])].map(
      (it) => `${membersOf<Variable>(emit.constant(it)).existsFor}(captured)`,
    );
    const [enter, exit] = isCall ? asEvalCall(emit) : ['', ''];
    const code = `if (!(${exist.join(' && ') || 'true'})) return null;
      const depth = ${live.nesting.loopDepth}; ${enter}
      ${open}\n${run} ${close}
      ${exit} ${live.nesting.loopDepth} = depth;
      return failure === null ? result : ${liveYsh.raise}(failure);`;
    return emit.build(['captured', 'site', 'given'], code) as DirectBlock;
  };
  const frameless = unlessFrameIsNeeded(() => {
    const outer = new FrameScope(new Emitter(unit.ysh), unit, 'captured');
    return generate(outer.emit, withoutFrame(outer, given, body, false), outer);
  });
  if (frameless !== null) return frameless;
  const scope = new FrameScope(new Emitter(unit.ysh), unit.nested('block'), 'frame');
  return generate(scope.emit, withFrame(scope, given, body, baseWithin('captured')));
}
