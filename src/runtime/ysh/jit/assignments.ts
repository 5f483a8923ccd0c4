/** Turns `var`, `const`, `setvar`, `setglobal` and `func` into JavaScript. */

import type {
  Expr,
  Func as FuncNode,
  Mutation,
  Target,
  VarDecl,
} from '../../../lang/syntax/ysh.ts';
import { cellAt, membersOf } from '../../jit/members.ts';
import { Obj } from '../../value/entities.ts';
import { fieldsOf, unpack } from '../../value/subscript.ts';
import { Dict } from '../../value/value.ts';
import { Member } from '../compile/members.ts';
import { Definition, Func } from '../core/callables.ts';
import { globalBinding } from '../core/frame.ts';
import { readField, writeField } from './attributes.ts';
import { BareScope } from './bare-scope.ts';
import { type Fail, outermost } from './calls.ts';
import { attribute, expression, kept, withKindsOf } from './expressions.ts';
import { splitShortcut, useOf } from './fields.ts';
import { index, itemOf, setItem } from './items.ts';
import { binary, type Code } from './operators.ts';
import { FrameScope, type JitScope, readFrom, storeIn } from './scopes.ts';

/** Statements, and a way to add one that keeps a value for later. */
class Steps {
  readonly lines: string[] = [];

  constructor(
    private readonly scope: JitScope,
    private readonly fail: Fail,
  ) {}

  keep(code: Code): Code {
    return kept(this.scope, code, this.lines);
  }

  /** One value for each of `count` names. A tuple is never built. */
  values(node: Expr, count: number): Code[] {
    const { scope } = this;
    if (count === 1) return [outermost(scope, node, this.fail, this.lines)];
    if (node.kind === 'list-literal' && node.items.length === count) {
      return node.items.map((item) => this.keep(expression(scope, item)));
    }
    const site = scope.emit.constant(scope.unit.site(node));
    const list = outermost(scope, node, this.fail, this.lines);
    const fits = `${scope.emit.is(list.js, Array)} && (${list.js}).length === ${count}`;
    this.lines.push(`if (!(${fits})) ${scope.emit.call(unpack, list.js, `${count}`, site)}`);
    return Array.from({ length: count }, (_, i) => this.keep({ js: `(${list.js})[${i}]` }));
  }
}

export function declaration(
  scope: JitScope,
  { keyword, names, value }: VarDecl,
  fail: Fail,
): string {
  const steps = new Steps(scope, fail);
  const body = scope instanceof BareScope && names.length === 1 ? scope.body : null;
  const use = body !== null && value?.kind === 'call' ? useOf(body, names[0].name) : null;
  const shortcut = value && use && splitShortcut(scope, value, use);
  const values =
    value &&
    (shortcut === null
      ? steps.values(value, names.length)
      : [steps.keep({ js: `${shortcut} ?? ${expression(scope, value).js}` })]);
  const stores = names.map((node, i) =>
    scope.declare(
      node.name,
      values?.[i] ?? { js: 'null' },
      keyword !== 'var',
      scope.unit.site(node),
    ),
  );
  return [...steps.lines, ...stores].join(';\n');
}

/** Null if the func has defaults to evaluate, or is the library's, which may yield its name. */
export function innerFunc(scope: JitScope, node: FuncNode): string | null {
  const { emit, unit } = scope;
  if (!(scope instanceof FrameScope) || unit.source.name.startsWith('///')) return null;
  const definition = new Definition(unit.nested('call'), node);
  const defaults = definition.binder?.noDefaults ?? null;
  if (defaults === null) return null;
  const func = emit.local();
  const parts = [emit.constant(definition), scope.frame, emit.constant(defaults)];
  return `${func} = new ${emit.constant(Func)}(${parts.join(', ')});
    ${scope.declare(definition.name, { js: func }, false, definition.site)}`;
}

function globalCell({ emit, unit }: JitScope, name: string): string {
  const cell = emit.constant(unit.module.fixed(name));
  return `(${cellAt(cell).hidden} === null ? ${cell} : ${emit.call(globalBinding, 'vars', cell)})`;
}

function container(scope: JitScope, node: Expr, isGlobal: boolean): Code {
  if (isGlobal && node.kind === 'name') {
    return { js: readFrom(scope.emit, globalCell(scope, node.name), scope.unit.site(node)) };
  }
  if (isGlobal && node.kind === 'index')
    return index(scope, node, container(scope, node.object, true));
  if (isGlobal && node.kind === 'attribute')
    return attribute(scope, node, container(scope, node.object, true));
  return expression(scope, node);
}

interface Location {
  get(): Code;
  set(value: Code): string;
}

function locate(scope: JitScope, steps: Steps, node: Target, isGlobal: boolean): Location {
  const { emit, unit } = scope;
  const site = unit.site(node);
  if (node.kind === 'name') {
    return {
      get: () => container(scope, node, isGlobal),
      set: (value) =>
        isGlobal
          ? storeIn(emit, globalCell(scope, node.name), value, site)
          : scope.assign(node.name, value, site),
    };
  }
  const [object, where] = [container(scope, node.object, isGlobal), emit.constant(site)];
  if (node.kind === 'attribute') {
    const { js: held } = steps.keep(object);
    const other = `${emit.is(held, Obj)} ? ${membersOf<Obj>(held).props} : ${emit.call(fieldsOf, held, where)}`;
    const fields = steps.keep({ js: `${emit.is(held, Dict)} ? ${held} : ${other}` }).js;
    const member = Member.at(unit, node);
    return {
      get: () => ({ js: readField(emit, member, fields, where) }),
      set: ({ js }) => writeField(emit, member, fields, js),
    };
  }
  const [list, key] = [steps.keep(object), steps.keep(expression(scope, node.index))];
  return {
    get: () => itemOf(emit, list, key, where),
    set: (value) => setItem(emit, list, key, value, where),
  };
}

export function mutation(scope: JitScope, node: Mutation, fail: Fail): string {
  const steps = new Steps(scope, fail);
  const values = steps.values(node.value, node.targets.length);
  const locations = node.targets.map((target) =>
    locate(scope, steps, target, node.keyword === 'setglobal'),
  );
  locations.forEach((location, i) => {
    const { op } = node;
    const value =
      op &&
      binary(
        scope.emit,
        op,
        steps.keep(withKindsOf(scope, node, location.get())),
        values[i],
        scope.unit.site(node),
      );
    steps.lines.push(location.set(value === null ? values[i] : steps.keep(value)));
  });
  return steps.lines.join(';\n');
}
