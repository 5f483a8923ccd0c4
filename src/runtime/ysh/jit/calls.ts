/** Turns calls into JavaScript, with shortcuts for the callee that each is likely to have. */

import type { ArgList, Attribute, Call } from '../../../lang/syntax/ysh.ts';
import { toCallable, Func } from '../callables.ts';
import { chainedName } from '../compile/expressions.ts';
import { Member } from '../compile/members.ts';
import { BuiltinFunc } from '../functions/native.ts';
import type { Emitter } from './emitter.ts';
import { dictLiteral, expression, readName, viaClosure, withAtoms } from './expressions.ts';
import type { Code } from './operators.ts';
import type { JitScope } from './scopes.ts';

/** `test ? result : `, which skips the matching of arguments to parameters; or nothing. */
function nativeShortcut(
  emit: Emitter,
  native: unknown,
  guard: string,
  args: string[],
  site: string,
): string {
  if (!(native instanceof BuiltinFunc)) return '';
  const { params, run } = native.spec;
  const fits = params.every(({ style }, i) =>
    i < args.length ? style !== 'named' : style !== 'required',
  );
  if (!fits || args.length > params.length) return '';
  const checks = args.map((arg, i) => emit.call(params[i].accepts, arg));
  const all = params.map(({ fallback }, i) => args.at(i) ?? emit.constant(fallback));
  const result = `${emit.call(run, ...all, 'ysh', site)} ?? null`;
  return `${[guard, ...checks].join(' && ')} ? (shell.site = ${site}, ${result}) : `;
}

function functionCall(
  scope: JitScope,
  node: Call,
  [callee, ...args]: string[],
  named: string,
): string {
  const { emit, unit } = scope;
  const site = emit.constant(unit.site(node.args));
  const callable = emit.call(toCallable, callee, emit.constant(unit.site(node.callee)));
  const general = `${callable}.call([${args.join(', ')}], ${named}, ${site})`;
  if (named !== 'null') return general;
  const name = node.callee.kind === 'name' ? node.callee.name : '';
  const builtin = emit.ysh.library.constant(name);
  if (builtin === undefined) {
    const isDirect = `${emit.is(callee, Func)} && (${callee}).definition.arity === ${args.length}`;
    const direct = `(${callee}).definition.direct(${[`(${callee}).captured`, site, ...args].join(', ')})`;
    return `(${isDirect} && !ysh.reflective ? ${direct} : ${general})`;
  }
  const isBuiltin = `${callee} === ${emit.constant(builtin)}`;
  const length =
    name === 'len' && args.length === 1
      ? `${isBuiltin} && ${emit.is(args[0], Array)} ? (${args[0]}).length : `
      : '';
  return `(${length}${nativeShortcut(emit, builtin, isBuiltin, args, site)}${general})`;
}

const shortcutTypes = ['Str', 'List', 'Dict', 'Match', 'Place'];

function methodCall(
  scope: JitScope,
  callee: Attribute,
  list: ArgList,
  args: string[],
  named: string,
): string {
  const { emit, unit } = scope;
  const [member, site] = [emit.constant(new Member(unit, callee)), emit.constant(unit.site(list))];
  const rest = `[${args.join(', ')}], ${named}, ${site}`;
  if (callee.op === '=>') {
    const free = emit.call(toCallable, readName(scope, chainedName(callee)).js, site);
    return `(${member}.method(${args[0]}) ?? ${free}).call(${rest})`;
  }
  if (named !== 'null') return `${member}.call(${rest})`;
  // A builtin method's check of its first parameter is also the check of the object's type.
  const shortcuts = shortcutTypes.map((type) =>
    nativeShortcut(
      emit,
      emit.ysh.library.method(type, callee.name, callee.op === '->'),
      'true',
      args,
      site,
    ),
  );
  if (callee.op === '->' && callee.name === 'append' && args.length === 2) {
    // Each place in the code then learns for itself what kind of items it adds.
    shortcuts.unshift(`${emit.is(args[0], Array)} ? ((${args[0]}).push(${args[1]}), null) : `);
  }
  const { library } = emit.ysh;
  if (callee.object.kind === 'name' && callee.object.name === 'io') {
    const isIo = `${args[0]} === ${emit.constant(library.constant('io'))}`;
    shortcuts.push(
      nativeShortcut(emit, library.method('io', callee.name, false), isIo, args, site),
    );
  }
  return `(${shortcuts.join('')}${member}.call(${rest}))`;
}

export function call(scope: JitScope, node: Call): Code {
  const { callee, args } = node;
  const positional = args.positional.filter((arg) => arg.kind !== 'spread');
  const named = args.named.filter((arg) => arg.kind !== 'spread');
  if (positional.length + named.length < args.positional.length + args.named.length)
    return viaClosure(scope, node);
  const nodes = [callee.kind === 'attribute' ? callee.object : callee, ...positional];
  const operands = nodes.map((item) => expression(scope, item));
  const dict =
    named.length === 0
      ? 'null'
      : dictLiteral(
          scope,
          named.map(({ name, value }) => [name, value]),
        );
  return withAtoms(scope, operands, (atoms) => {
    const names = atoms.map(({ js }) => js);
    const isMethod = callee.kind === 'attribute';
    return {
      js: isMethod
        ? methodCall(scope, callee, args, names, dict)
        : functionCall(scope, node, names, dict),
    };
  });
}
