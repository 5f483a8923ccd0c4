/** The second tier for YSH: hot loops, procs and funcs as JavaScript. */

import type { List, While } from '../../../lang/syntax/commands.ts';
import type { ForEach, Func, Proc } from '../../../lang/syntax/ysh.ts';
import type { Run } from '../../compile/flow.ts';
import { noteCall } from '../../errors.ts';
import type { Definition, Direct } from '../callables.ts';
import type { RestOfLoop } from '../compile/tiers.ts';
import type { Unit } from '../compile/unit.ts';
import { Emitter } from './emitter.ts';
import { BareScope, FrameScope, NeedsFrame } from './scopes.ts';
import {
  checkSignals,
  type Context,
  forLoop,
  leaveCall,
  statement,
  whileLoop,
} from './statements.ts';

/** A function that runs in the current frame, and gives a status or a Flow. */
function inCurrentFrame(unit: Unit, generate: (context: Context) => string): unknown {
  const emit = new Emitter(unit.ysh);
  const scope = new FrameScope(emit, unit, 'frame');
  const code = generate({ scope, loop: null, onFlow: 'return flow;', gives: 'flow' });
  return emit.build(
    ['cursor'],
    `const { frame } = vars; let turns = 0;\n${code}\nreturn shell.status;`,
  );
}

export function compileLoop(unit: Unit, node: ForEach | While): RestOfLoop {
  return inCurrentFrame(unit, (context) =>
    node.kind === 'while' ? whileLoop(context, node, false) : forLoop(context, node, 'cursor'),
  ) as RestOfLoop;
}

export function compileBody(unit: Unit, body: List): Run {
  return inCurrentFrame(unit, (context) => statement(context, body)) as Run;
}

/** Null if the body needs a frame. */
function compileDirect(definition: Definition, { kind, body }: Proc | Func): Direct | null {
  const { unit, name } = definition;
  const emit = new Emitter(unit.ysh);
  const params = definition.parameters.map(({ global }) => global.name);
  const scope = new BareScope(new FrameScope(emit, unit, 'captured', false), params, body, true);
  const args = params.map((_, i) => `argument${i}`);
  const result = leaveCall(kind === 'func' ? 'null' : 'shell.status');
  const context: Context = {
    scope,
    loop: null,
    onFlow: kind === 'func' ? leaveCall('ysh.returned') : result,
    gives: kind === 'func' ? 'value' : 'status',
  };
  try {
    const bind = params.map((param, i) => scope.declare(param, { js: args[i] }, false)).join(' ');
    const code = `${bind}\n${statement(context, body)}\n${result}`;
    const noted = emit.call(noteCall, 'error', 'shell.site', emit.constant(name), 'site');
    const self = emit.constant(definition);
    const [enter, leave] = emit.runsCommands
      ? [
          `const running = shell.site, depth = ${self}.enter(site);`,
          `${self}.leave(depth, running);`,
        ]
      : ['', ''];
    const guarded = `let result; ${checkSignals} ${enter}
      try { call: {\n${code}\n} } catch (error) { ${noted}; ${leave} throw error; }
      ${leave} return result;`;
    return emit.build(['captured', 'site', ...args], guarded) as Direct;
  } catch (error) {
    if (error instanceof NeedsFrame) return null;
    throw error;
  }
}

/** Gives the definition a faster `direct` if it can have one, and otherwise a faster `run`. */
export function compileDefinition(definition: Definition, node: Proc | Func): void {
  const { unit, parameters } = definition;
  definition.direct = unit.ysh.reflective ? null : compileDirect(definition, node);
  if (definition.direct === null) definition.run = compileBody(unit, node.body);
  else if (node.kind === 'func' && node.signature.positional.params.length === parameters.length) {
    definition.arity = parameters.length;
  }
}
