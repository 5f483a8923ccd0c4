/** Turns calls into JavaScript, with shortcuts for the callee that each is likely to have. */

import { emptyShape } from '../../../lang/data/dict.ts';
import type {
  ArgList,
  Attribute,
  Call,
  Expr,
  ExprCommand,
  Name,
} from '../../../lang/syntax/ysh.ts';
import type { Site } from '../../../lang/text/source.ts';
import { live, membersOf } from '../../jit/members.ts';
import type { Stored } from '../../state/cell.ts';
import { usualIfs } from '../../state/splitter.ts';
import type { Callable } from '../../value/entities.ts';
import { wrongType } from '../../value/expr-error.ts';
import { Dict, type List, type Value } from '../../value/value.ts';
import { chainedName } from '../compile/expressions.ts';
import { Member } from '../compile/members.ts';
import { type Definition, Func, toCallable } from '../core/callables.ts';
import { Block, type BlockCode } from '../core/code.ts';
import { BuiltinFunc } from '../functions/native.ts';
import { nativesOf } from '../library/natives.ts';
import { inheritedMethod, knownField } from './attributes.ts';
import { type Emitter, isUnreflective, isUntraced, liveYsh } from './emitter.ts';
import {
  expression,
  fixedDict,
  kept,
  readName,
  viaClosure,
  withAtoms,
  withKindsOf,
} from './expressions.ts';
import { floatShortcuts } from './float-intrinsics.ts';
import { directOf, FuncCall } from './func-calls.ts';
import { inlined, isAccepted } from './intrinsics.ts';
import { and, type Code, perhapsFloat, type Shortcut } from './operators.ts';
import type { JitScope } from './scopes.ts';

/** The atoms that hold the arguments of a call. */
interface Given {
  positional: string[];
  named: [name: string, value: string][];
  site: Site;
  /** What is known of those atoms. */
  types: Map<string, Code>;
  /** Set once the code may call a func's `direct`, which gives undefined if it fails. */
  mayGiveNothing?: boolean;
}

/** Gives the statement that does what `throw` would, but with a jump if it can. */
export type Fail = (error: string) => string;

function typesOf(codes: Code[]): Given['types'] {
  return new Map(codes.map((code) => [code.js, code]));
}

/** The arguments of `Callable.call`. */
function unmatched(emit: Emitter, { positional, named, site }: Given): string {
  const dict = named.length === 0 ? 'null' : fixedDict(emit, named);
  return `[${positional.join(', ')}], ${dict}, ${emit.constant(site)}`;
}

/** `test ? result : `, which skips the matching of arguments to parameters; or nothing. */
function nativeShortcut(emit: Emitter, native: unknown, guard: string, given: Given): string {
  if (!(native instanceof BuiltinFunc)) return '';
  const { params, run } = native.spec;
  const named = new Map(given.named);
  const args = params.map(({ name, style }, i) =>
    style === 'named' ? named.get(name) : given.positional.at(i),
  );
  const lacksOne = params.some(({ style }, i) => style === 'required' && args[i] === undefined);
  const checks = params.flatMap((param, i) => {
    const js = args[i];
    return js === undefined
      ? []
      : [isAccepted(emit, param, { js, type: given.types.get(js)?.type })];
  });
  if (lacksOne || checks.length < given.positional.length + named.size || checks.includes(null))
    return '';
  const all = params.map(({ fallback }, i) => args[i] ?? emit.constant(fallback));
  const site = emit.constant(given.site);
  const result = `${emit.call(run, ...all, 'ysh', site)} ?? null`;
  const tests = [guard, ...checks].filter((test) => test !== 'true');
  return `${tests.join(' && ') || 'true'} ? (${live.current.site} = ${site}, ${result}) : `;
}

/** A call of what may well be a func, and most probably is `likely`. */
function funcCall(
  emit: Emitter,
  callee: string,
  calleeSite: Site,
  given: Given,
  likely?: Stored,
): string {
  const { positional, named, site } = given;
  const names = named.map(([name]) => name);
  const args = [callee, ...positional, ...named.map(([, value]) => value)];
  const adapted = `${membersOf<FuncCall>(emit.constant(new FuncCall(names, calleeSite, site))).run}(${args.join(', ')})`;
  given.mayGiveNothing = true;
  if (named.length > 0) return adapted;
  if (likely instanceof Func && likely.definition.plainArity === positional.length) {
    const [isReady, direct] = directOf(emit, likely.definition);
    const passed = [emit.constant(likely.captured), emit.constant(site), ...positional];
    return `(${callee} === ${emit.constant(likely)} && ${isReady} ? ${direct}(${passed.join(', ')}) : ${adapted})`;
  }
  const passed = [`${membersOf<Func>(callee).captured}`, emit.constant(site), ...positional];
  return `(${emit.is(callee, Func)} && ${membersOf<Definition>(membersOf<Func>(callee).definition).arity} === ${positional.length}
    && ${isUnreflective} ? ${membersOf<Definition>(membersOf<Func>(callee).definition).direct}(${passed.join(', ')}) : ${adapted})`;
}

function argumentsOf({ positional, types }: Given): Code[] {
  return positional.map((js) => types.get(js) ?? { js });
}

/** What a callee most probably is, and what the tables of intrinsics call that. */
function likelyCallee({ emit, unit }: JitScope, node: Expr): [likely: Stored, name: string] {
  const name = node.kind === 'name' ? node.name : '';
  const builtin = emit.ysh.library.constant(name);
  if (builtin !== undefined) return [builtin, name];
  const likely = unit.module.cells.get(name)?.value;
  if (!(likely instanceof Func)) return [likely, ''];
  return [likely, `${likely.definition.unit.source.name} ${likely.definition.name}`];
}

/** Gives the cases in which the call gives a bare double. */
function floatCases(scope: JitScope, node: Expr, callee: string, given: Given): Shortcut[] {
  const { emit } = scope;
  const [likely, name] = likelyCallee(scope, node);
  const cases = given.named.length > 0 ? [] : floatShortcuts(emit, name, argumentsOf(given));
  return cases.map(([test, js]) => [and(`${callee} === ${emit.constant(likely)}`, test), js]);
}

function functionCall(scope: JitScope, node: Expr, callee: string, given: Given): string {
  const { emit, unit } = scope;
  const calleeSite = unit.site(node);
  const [likely, name] = likelyCallee(scope, node);
  const isLikely = `${callee} === ${emit.constant(likely)}`;
  const inline = given.named.length > 0 ? '' : inlined(emit, name, isLikely, argumentsOf(given));
  if (emit.ysh.library.constant(name) === undefined)
    return `(${inline}${funcCall(emit, callee, calleeSite, given, likely)})`;
  const callable = emit.call(toCallable, callee, emit.constant(calleeSite));
  const general = `${membersOf<Callable>(callable).call}(${unmatched(emit, given)})`;
  return `(${inline}${nativeShortcut(emit, likely, isLikely, given)}${general})`;
}

export const shortcutTypes = ['Str', 'List', 'Dict', 'Match', 'Place'];

function builtinMethodShortcuts(emit: Emitter, callee: Attribute, given: Given): string {
  const { library } = emit.ysh;
  const [self] = given.positional;
  if (callee.object.kind === 'name' && callee.object.name === 'io') {
    const isIo = `${self} === ${emit.constant(library.constant('io'))}`;
    return nativeShortcut(emit, library.method('io', callee.name, '.'), isIo, given);
  }
  if (callee.object.kind === 'name' && callee.object.name === '__native__' && callee.op === '.') {
    const native = nativesOf(emit.ysh.shell).get(callee.name);
    const found = `${membersOf<Dict>(self).get}(${emit.constant(callee.name)})`;
    const isNative = `${emit.is(self, Dict)} && ${found} === ${emit.constant(native)}`;
    return nativeShortcut(emit, native, isNative, {
      ...given,
      positional: given.positional.slice(1),
    });
  }
  // A builtin method's check of its first parameter is also the check of the object's type.
  const shortcuts = shortcutTypes.map((type) =>
    nativeShortcut(emit, library.method(type, callee.name, callee.op), 'true', given),
  );
  const spelling = `${callee.op === '->' ? '->' : '.'}${callee.name}`;
  const inline = given.named.length > 0 ? '' : inlined(emit, spelling, 'true', argumentsOf(given));
  return inline + shortcuts.join('');
}

function methodCall(scope: JitScope, callee: Attribute, given: Given): string {
  const { emit, unit } = scope;
  const lookup = Member.at(unit, callee);
  const [member, self] = [emit.constant(lookup), given.positional[0]];
  if (callee.op === '=>') {
    const [found, name] = [emit.local(), chainedName(callee)];
    const free = `(${found} = ${readName(scope, name).js}, ${functionCall(scope, name, found, given)})`;
    return `(${builtinMethodShortcuts(emit, callee, given)}(${found} = ${membersOf<Member>(member).method}(${self})) === undefined
      ? ${free} : ${membersOf<Callable>(found).call}(${unmatched(emit, given)}))`;
  }
  const general = `${membersOf<Member>(member).call}(${unmatched(emit, given)})`;
  const shortcuts = builtinMethodShortcuts(emit, callee, given);
  const isOfFields = callee.op === '.' && lookup.likelyField !== undefined;
  if (isOfFields) return `(${fieldCall(emit, lookup, given)}${shortcuts}${general})`;
  if (shortcuts !== '' && lookup.likelyMethod === undefined) return `(${shortcuts}${general})`;
  const method = emit.local();
  const isFunc = `(${method} = ${inheritedMethod(emit, lookup, self)}, ${emit.is(method, Func)})`;
  const inherited = funcCall(emit, method, lookup.site, given, lookup.likelyMethod);
  return `(${isFunc} ? ${inherited} : ${shortcuts}${general})`;
}

/** `test ? result : `, for a call of what a field holds, which does not get the object. */
function fieldCall(emit: Emitter, lookup: Member, given: Given): string {
  const [self, ...positional] = given.positional;
  const field = emit.local();
  const found = `(${field} = ${knownField(emit, lookup, self, 'null')})`;
  const { likelyField: likely, site } = lookup;
  if (likely instanceof BuiltinFunc)
    return nativeShortcut(emit, likely, `${found} === ${emit.constant(likely)}`, {
      ...given,
      positional,
    });
  given.mayGiveNothing = true;
  return `(${found}, ${emit.is(field, Func)}) ? ${funcCall(emit, field, site, { ...given, positional }, likely)} : `;
}

/** `call io->eval(…)`, as an expression that gives a status, a Flow or RAISED. */
export function blockEval(scope: JitScope, { expr }: ExprCommand): string {
  const { emit } = scope;
  emit.runsCommands = true;
  const passingFlow = (js: string): string =>
    `(${liveYsh.blockResult} = 0, ${js}, ${liveYsh.blockResult})`;
  if (expr.kind !== 'call' || expr.callee.kind !== 'attribute' || !isPlainEval(expr.args)) {
    return passingFlow(expression(scope, expr).js);
  }
  const { callee, args } = expr;
  const nodes = [callee.object, args.positional[0], ...args.named.map(({ value }) => value)];
  const operands = nodes.map((item) => expression(scope, item));
  return withAtoms(scope, operands, (codes) => {
    const [io, block, ...rest] = codes.map(({ js }) => js);
    const given: Given = {
      positional: [io, block],
      named: rest.map((vars) => ['vars', vars]),
      site: scope.unit.site(args),
      types: new Map(),
    };
    const direct = directEval(emit, io, block, rest.at(0), emit.constant(given.site));
    const js = methodCall(scope, callee, given);
    const general = passingFlow(given.mayGiveNothing ? orThrown(emit, js) : js);
    return { js: `(${direct} ?? ${general})` };
  }).js;
}

/** Whether the arguments are a block, and at most its `vars`. */
function isPlainEval(args: ArgList): args is ArgList & { positional: [Expr] } {
  const { positional, named } = args;
  const hasOnlyVars = named.every(
    (arg, i) => i === 0 && arg.kind !== 'spread' && arg.name === 'vars',
  );
  return positional.length === 1 && positional[0].kind !== 'spread' && hasOnlyVars;
}

/** Code that calls a block's `direct`, or gives null. */
function directEval(
  emit: Emitter,
  io: string,
  block: string,
  vars: string | undefined,
  site: string,
): string {
  const { code, captured } = membersOf<Block>(block);
  const { given, direct } = membersOf<BlockCode>(code);
  const [fits, values] =
    vars === undefined
      ? [`${given} === ${emit.constant(emptyShape)}`, 'null']
      : [`${emit.is(vars, Dict)} && ${given} === ${membersOf<Dict>(vars).shape}`, vars];
  const isIo = `${io} === ${emit.constant(emit.ysh.library.constant('io'))}`;
  const isUnobserved = `${isUnreflective} && ${isUntraced} && ${live.shell.inPlace} === null`;
  return `(${isIo} && ${emit.is(block, Block)} && ${fits} && ${isUnobserved}
    ? (${live.current.site} = ${site}, ${direct}(${captured}, ${site}, ${values})) : null)`;
}

const splitters = new Set(['split', 'shSplit']);

/** `split()` finds IFS in the running frame, so code that has no frame passes it on. */
function splitCall(scope: JitScope, node: Call, callee: Name, args: Expr[]): Code {
  const { emit, unit } = scope;
  const operands = [
    scope.read(callee.name, unit.site(callee)),
    ...args.map((arg) => expression(scope, arg)),
  ];
  const ifs = { js: `(${scope.stored('IFS')} ?? ${emit.constant(usualIfs)})` };
  return withAtoms(scope, [...operands, ifs], (codes) => {
    const [func, ...positional] = codes.map(({ js }) => js);
    const given: Given = {
      positional: positional.slice(0, -1),
      named: [],
      site: unit.site(node.args),
      types: new Map(),
    };
    const general = functionCall(scope, callee, func, given);
    if (args.length !== 1) return { js: general };
    const isPlain = `${func} === ${emit.constant(emit.ysh.library.constant(callee.name))} && typeof ${positional[1]} === 'string'`;
    return {
      js: `(${isPlain} ? ${functionCall(scope, callee, func, { ...given, positional })} : ${general})`,
    };
  });
}

function spreadItems(value: Value, site: Site): List {
  if (Array.isArray(value)) return value;
  throw wrongType('a value after ...', 'a List', value, site);
}

/** `f(x, ...items)` */
function spreadCall(scope: JitScope, node: Call): Code {
  const { callee, args } = node;
  if (callee.kind !== 'name' || args.named.length > 0) return viaClosure(scope, node);
  const { emit, unit } = scope;
  const func = readName(scope, callee);
  const items = args.positional.map((arg) =>
    arg.kind === 'spread'
      ? `...${emit.call(spreadItems, expression(scope, arg.value).js, emit.constant(unit.site(arg)))}`
      : expression(scope, arg).js,
  );
  const site = emit.constant(unit.site(args));
  return withAtoms(scope, [func, { js: `[${items.join(', ')}]` }], ([target, values]) => {
    const callable = emit.call(toCallable, target.js, emit.constant(unit.site(callee)));
    return { js: `${membersOf<Callable>(callable).call}(${values.js}, null, ${site})` };
  });
}

function orThrown(emit: Emitter, js: string): string {
  const value = emit.local();
  return `((${value} = ${js}) !== undefined ? ${value} : ${liveYsh.throwRaised}())`;
}

/** `guard` wraps code that gives undefined for a failure. */
export function call(
  scope: JitScope,
  node: Call,
  guard = (js: string): string => orThrown(scope.emit, js),
): Code {
  const { callee, args } = node;
  const positional = args.positional.filter((arg) => arg.kind !== 'spread');
  const named = args.named.filter((arg) => arg.kind !== 'spread');
  if (positional.length + named.length < args.positional.length + args.named.length)
    return spreadCall(scope, node);
  if (callee.kind === 'name' && splitters.has(callee.name) && !scope.hasFrame && named.length === 0)
    return splitCall(scope, node, callee, positional);
  const isMethod = callee.kind === 'attribute';
  const nodes = [isMethod ? callee.object : callee, ...positional, ...named.map((it) => it.value)];
  const operands = nodes.map((item) =>
    item === callee && item.kind === 'name' ? readName(scope, item) : expression(scope, item),
  );
  return withAtoms(scope, operands, (codes) => {
    const atoms = codes.map(({ js }) => js);
    const firstNamed = 1 + positional.length;
    const given: Given = {
      positional: atoms.slice(isMethod ? 0 : 1, firstNamed),
      named: named.map(({ name }, i) => [name, atoms[firstNamed + i]]),
      site: scope.unit.site(args),
      types: typesOf(codes),
    };
    const js = isMethod
      ? methodCall(scope, callee, given)
      : functionCall(scope, callee, atoms[0], given);
    const floats = floatCases(scope, callee, atoms[0], given);
    if (floats.length === 0) return { js: given.mayGiveNothing ? guard(js) : js };
    return perhapsFloat(scope.emit, [], floats, orThrown(scope.emit, js));
  });
}

/**
 * Adds steps that evaluate the whole expression of a statement. If that is the call of a func, they
 * pass on its failure by `fail`, since a `throw` takes microseconds.
 */
export function outermost(scope: JitScope, node: Expr, fail: Fail, steps: string[]): Code {
  if (node.kind !== 'call') return kept(scope, expression(scope, node), steps);
  const unguarded: string[] = [];
  const code = call(scope, node, (js) => {
    unguarded.push(js);
    return js;
  });
  const value = kept(scope, withKindsOf(scope, node, code), steps);
  if (unguarded.length > 0) steps.push(`if (${value.js} === undefined) ${fail(liveYsh.raised)}`);
  return value;
}
