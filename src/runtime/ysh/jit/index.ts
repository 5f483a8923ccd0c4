/** The second tier for YSH: hot loops, procs and funcs as JavaScript. */

import type { While } from '../../../lang/syntax/commands.ts';
import type { ForEach, Func, Proc } from '../../../lang/syntax/ysh.ts';
import type { Run } from '../../compile/flow.ts';
import { noteCall } from '../../errors.ts';
import type { Definition, Direct } from '../callables.ts';
import type { RestOfLoop } from '../compile/tiers.ts';
import type { Unit } from '../compile/unit.ts';
import { Emitter } from './emitter.ts';
import { BareScope, declaredNames, FrameScope, NeedsFrame } from './scopes.ts';
import { checkSignals, type Context, forLoop, statement, whileLoop } from './statements.ts';

/** A function that runs in the current frame, and gives a status or a Flow. */
function inCurrentFrame(unit: Unit, generate: (context: Context) => string): unknown {
  const emit = new Emitter(unit.ysh);
  const scope = new FrameScope(emit, unit, 'frame');
  const code = generate({ scope, loop: null, onFlow: 'return flow;', isDirect: false });
  return emit.build(['cursor'], `const { frame } = vars;\n${code}\nreturn shell.status;`);
}

export function compileLoop(unit: Unit, node: ForEach | While): RestOfLoop {
  return inCurrentFrame(unit, (context) =>
    node.kind === 'while' ? whileLoop(context, node, false) : forLoop(context, node, 'cursor'),
  ) as RestOfLoop;
}

/** Null if the func needs a frame. */
function compileDirect({ unit, name }: Definition, { signature, body }: Func): Direct | null {
  const { positional, named } = signature;
  if (positional.rest !== null || named.rest !== null || named.params.length > 0) return null;
  const emit = new Emitter(unit.ysh);
  const params = positional.params.map((param) => param.name);
  const names = [...params, ...declaredNames(body, unit.ysh.shell.options.for_loop_frames)];
  const scope = new BareScope(new FrameScope(emit, unit, 'func.captured', false), names, true);
  const args = params.map((_, i) => `argument${i}`);
  try {
    const bind = params.map((param, i) => scope.declare(param, args[i], false)).join(' ');
    const code = statement({ scope, loop: null, onFlow: '', isDirect: true }, body);
    const noted = emit.call(noteCall, 'error', 'shell.site', emit.constant(name), 'site ?? null');
    const guarded = `${checkSignals}\ntry {\n${bind}\n${code}\nreturn null;\n} catch (error) { throw ${noted}; }`;
    return emit.build(['func', 'site', ...args], guarded) as Direct;
  } catch (error) {
    if (error instanceof NeedsFrame) return null;
    throw error;
  }
}

/** Gives the definition a faster `direct` if it can have one, and otherwise a faster `run`. */
export function compileDefinition(definition: Definition, node: Proc | Func): void {
  const { unit } = definition;
  if (node.kind === 'func' && !unit.ysh.reflective) {
    definition.direct = compileDirect(definition, node);
    if (definition.direct !== null) {
      definition.arity = node.signature.positional.params.length;
      return;
    }
  }
  definition.run = inCurrentFrame(unit, (context) => statement(context, node.body)) as Run;
}
