/** Turns expressions into JavaScript. A rare one stays a closure, which needs a frame. */

import { shapeOf, spellValues } from '../../../lang/data/dict.ts';
import { formatInt } from '../../../lang/data/numbers.ts';
import type { Node } from '../../../lang/syntax/walk.ts';
import type { DoubleQuoted, Param, WordPart } from '../../../lang/syntax/words.ts';
import type * as syntax from '../../../lang/syntax/ysh.ts';
import { type Term, textTerm } from '../../jit/emitter.ts';
import { live, membersOf } from '../../jit/members.ts';
import { stringify } from '../../value/convert.ts';
import { makeRange, unaryOperators } from '../../value/operators.ts';
import { toKey } from '../../value/subscript.ts';
import { Dict } from '../../value/value.ts';
import { compileExpr, compileName } from '../compile/expressions.ts';
import { formatter } from '../compile/formats.ts';
import { frameReaders, reflectiveNames } from '../compile/reflective.ts';
import { contains } from '../compile/search.ts';
import { Place } from '../core/code.ts';
import { readAttribute } from './attributes.ts';
import { call } from './calls.ts';
import { comprehension } from './comprehensions.ts';
import { type Emitter, isAtom } from './emitter.ts';
import { pieceShortcut } from './fields.ts';
import { index } from './items.ts';
import { modularProduct } from './modular.ts';
import { binary, type Code, compare, floatCode, isTrue, looseCode, negation } from './operators.ts';
import { paramTerm, scalarTerm } from './params.ts';
import { FrameScope, type JitScope, NeedsFrame } from './scopes.ts';
import { wordList } from './words.ts';

export function viaClosure(scope: JitScope, node: syntax.Expr): Code {
  if (!scope.hasFrame) throw new NeedsFrame();
  return { js: scope.emit.call(compileExpr(scope.unit, node)) };
}

/** Evaluates each once and in order, and lets `use` mention them as often as it likes. */
export function withAtoms(scope: JitScope, operands: Code[], use: (atoms: Code[]) => Code): Code {
  const steps: string[] = [];
  const atoms = operands.map((operand) =>
    isAtom(operand.raw ?? operand.loose?.js ?? operand.js) ? operand : kept(scope, operand, steps),
  );
  const result = use(atoms);
  if (steps.length === 0) return result;
  const after = (js: string): string => `(${steps.join(', ')}, ${js})`;
  if (result.loose !== undefined)
    return looseCode(scope.emit, after(result.loose.js), result.loose.double);
  return result.raw === undefined
    ? { js: after(result.js), type: result.type }
    : floatCode(scope.emit, after(result.raw));
}

/** Adds a step that puts the value in a new variable. */
export function kept(
  { emit }: JitScope,
  { js, type, raw, loose, met }: Code,
  steps: string[],
): Code {
  // A literal or a constant cannot change in the meantime.
  if (/^k?\d+$/.test(js)) return having({ js, type }, met);
  const local = emit.local();
  steps.push(`${local} = ${raw ?? loose?.js ?? js}`);
  if (loose !== undefined) {
    const double = emit.local();
    steps.push(`${double} = ${loose.double}`);
    return having(looseCode(emit, local, double), met);
  }
  return having(raw === undefined ? { js: local, type } : floatCode(emit, local), met);
}

export function readName(scope: JitScope, node: syntax.Name): Code {
  const needsFrame = frameReaders.has(node.name) || reflectiveNames.has(node.name);
  if (!needsFrame || scope.certain.has(node.name))
    return scope.read(node.name, scope.unit.site(node));
  if (!scope.hasFrame) throw new NeedsFrame();
  return { js: scope.emit.call(compileName(scope.unit, node)) };
}

export function expression(scope: JitScope, node: syntax.Expr): Code {
  return withKindsOf(scope, node, codeOf(scope, node));
}

/** Every field is set, since the generator itself runs faster on objects of one layout. */
function having({ js, type, raw, loose }: Code, met: Code['met']): Code {
  return { js, type, raw, loose, met };
}

export function withKindsOf({ emit }: JitScope, node: Node, code: Code): Code {
  return having(code, emit.ysh.kindsMet.get(node));
}

function codeOf(scope: JitScope, node: syntax.Expr): Code {
  const { emit, unit } = scope;
  const all = (...nodes: syntax.Expr[]): Code[] => nodes.map((item) => expression(scope, item));
  const site = (): string => emit.constant(unit.site(node));
  switch (node.kind) {
    case 'constant':
      return { js: `${node.value}`, type: node.value === null ? undefined : 'bool' };
    case 'int':
      return typeof node.value === 'number' && node.value >= 0
        ? { js: node.value.toFixed(0), type: 'int' }
        : { js: emit.constant(node.value) };
    case 'float':
      return floatCode(emit, emit.constant(node.value));
    case 'single-quoted':
      return { js: emit.constant(node.text), type: 'str' };
    case 'double-quoted':
    case 'param':
      return interpolation(scope, node);
    case 'name':
      return frameReaders.has(node.name) && !scope.certain.has(node.name)
        ? viaClosure(scope, node)
        : readName(scope, node);
    case 'list-literal':
      if (node.items.length === 0) return { js: emit.emptyList() };
      return {
        js: `[${all(...node.items)
          .map(({ js }) => js)
          .join(', ')}]`,
      };
    case 'word-list': {
      const js = wordList(scope, node.words);
      return js === null ? viaClosure(scope, node) : { js };
    }
    case 'dict-literal':
      return { js: dictLiteral(scope, node) };
    case 'comprehension':
      return comprehension(scope, node);
    case 'unary': {
      const [operand] = all(node.operand);
      if (node.op === 'not') return { js: `(!${isTrue(emit, operand)})`, type: 'bool' };
      if (node.op === '-')
        return withAtoms(scope, [operand], ([atom]) => negation(emit, atom, unit.site(node)));
      return { js: emit.call(unaryOperators[node.op], operand.js, site()) };
    }
    case 'binary':
      return (
        modularProduct(scope, node) ??
        withAtoms(scope, all(node.left, node.right), ([a, b]) =>
          binary(emit, node.op, a, b, unit.site(node)),
        )
      );
    case 'logical':
      return logical(scope, node);
    case 'compare':
      return withAtoms(scope, all(node.operands[0]), ([first]) =>
        comparisonChain(scope, node, 0, first),
      );
    case 'ternary': {
      const [test, ifTrue, ifFalse] = all(node.condition, node.ifTrue, node.ifFalse);
      const isAlike = ifTrue.type === ifFalse.type && ifTrue.type !== 'float';
      const js = `(${isTrue(emit, test)} ? ${ifTrue.js} : ${ifFalse.js})`;
      return { js, type: isAlike ? ifTrue.type : undefined };
    }
    case 'range': {
      const [lower, upper] = all(node.lower, node.upper);
      return { js: emit.call(makeRange, lower.js, upper.js, `${node.closed}`, site()) };
    }
    case 'index': {
      const piece = pieceShortcut(scope, node);
      const item = index(scope, node, expression(scope, node.object));
      return piece === null ? item : { js: `(${piece} ?? ${item.js})` };
    }
    case 'attribute':
      return node.op === '=>'
        ? viaClosure(scope, node)
        : attribute(scope, node, expression(scope, node.object));
    case 'call':
      return call(scope, node);
    case 'place':
      if (!(scope instanceof FrameScope && scope.hasFrame)) throw new NeedsFrame();
      return {
        js: `new ${emit.constant(Place)}(${emit.constant(unit.variable(node.name))}, ${live.vars.frame}, ${scope.certainCell(node.name)})`,
      };
    case 'eggex':
      return contains(node, ({ kind }) => kind === 'name')
        ? viaClosure(scope, node)
        : { js: emit.call(compileExpr(unit, node)) };
    default:
      return viaClosure(scope, node);
  }
}

/** `entries` holds the code of each key and value. */
function filledDict(emit: Emitter, entries: [key: string, value: string][]): string {
  return entries.reduce(
    (dict, [key, value]) => `${membersOf<Dict>(dict).set}(${key}, ${value})`,
    `new ${emit.constant(Dict)}()`,
  );
}

/** A Dict whose keys are known is made in one step. */
export function fixedDict(emit: Emitter, entries: [name: string, value: string][]): string {
  const shape = shapeOf(entries.map(([name]) => name));
  if (shape === null) {
    return filledDict(
      emit,
      entries.map(([name, value]) => [emit.constant(name), value]),
    );
  }
  const values = spellValues(entries.map(([, value]) => value));
  return `new ${emit.constant(Dict)}(${emit.constant(shape)}, ${values})`;
}

export function dictKey(scope: JitScope, key: syntax.Expr): string {
  const { emit, unit } = scope;
  return emit.call(toKey, expression(scope, key).js, emit.constant(unit.site(key)));
}

function dictLiteral(scope: JitScope, { entries }: syntax.DictLiteral): string {
  const names = entries.flatMap(({ key }) => (key.kind === 'single-quoted' ? key.text : []));
  const isFixed = names.length === entries.length;
  const pairs = entries.map(({ key, value }, i): [string, string] => [
    isFixed ? names[i] : dictKey(scope, key),
    expression(scope, value).js,
  ]);
  return (isFixed ? fixedDict : filledDict)(scope.emit, pairs);
}

function logical(scope: JitScope, node: syntax.Logical): Code {
  const [left, right] = [expression(scope, node.left), expression(scope, node.right)];
  if (left.type === 'bool') {
    const js = `(${left.js} ${node.op === 'and' ? '&&' : '||'} ${right.js})`;
    return { js, type: right.type === 'bool' ? 'bool' : undefined };
  }
  return withAtoms(scope, [left], ([first]) => {
    const [ifTrue, ifFalse] = node.op === 'and' ? [right, first] : [first, right];
    return { js: `(${isTrue(scope.emit, first)} ? ${ifTrue.js} : ${ifFalse.js})` };
  });
}

function comparisonChain(scope: JitScope, node: syntax.Compare, at: number, left: Code): Code {
  return withAtoms(scope, [expression(scope, node.operands[at + 1])], ([right]) => {
    const test = compare(scope.emit, node.ops[at], left, right, scope.unit.site(node));
    const isLast = at === node.ops.length - 1;
    return {
      js: isLast ? test : `(${test} && ${comparisonChain(scope, node, at + 1, right).js})`,
      type: 'bool',
    };
  });
}

export function attribute(scope: JitScope, node: syntax.Attribute, object: Code): Code {
  return withAtoms(scope, [object], ([{ js }]) => ({ js: readAttribute(scope, node, js) }));
}

/** Null for a part that only the core can expand. */
function termOfPart(scope: JitScope, part: WordPart): Term | null {
  const { emit, unit } = scope;
  const text = (js: string | null): Term | null => (js === null ? null : textTerm(js));
  if (part.kind === 'literal' || part.kind === 'escaped' || part.kind === 'single-quoted')
    return text(emit.constant(part.text));
  if (part.kind === 'double-quoted')
    return part.tag === null ? text(joinedText(scope, part.parts)) : null;
  if (part.kind === 'param') return paramTerm(scope, part);
  if (part.kind !== 'expr-sub') return null;
  const { js, type } = expression(scope, part.expr);
  if (part.format !== undefined)
    return textTerm(emit.call(formatter(emit.ysh.shell, part.format, unit.site(part)), js));
  if (type === 'str') return textTerm(js);
  if (type === 'int') return { scalar: js, text: () => emit.call(formatInt, js) };
  const value = emit.local();
  return scalarTerm(emit, value, js, emit.call(stringify, value, emit.constant(unit.site(part))));
}

/** Null if some part is one that only the core can expand. */
export function joinedText(scope: JitScope, parts: WordPart[]): string | null {
  const terms = parts.flatMap((part) => termOfPart(scope, part) ?? []);
  return terms.length < parts.length ? null : scope.emit.join(terms);
}

function interpolation(scope: JitScope, node: DoubleQuoted | Param): Code {
  const js = joinedText(scope, [node]);
  return js === null ? viaClosure(scope, node) : { js, type: 'str' };
}
