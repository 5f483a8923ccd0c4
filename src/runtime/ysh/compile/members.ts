/** Looks up `x.name`, `x->name` and `x => name`. */

import { type Shape } from '../../../lang/data/dict.ts';
import { interned } from '../../../lang/text/primitives.ts';
import type { Attribute } from '../../../lang/syntax/ysh.ts';
import type { Site } from '../../../lang/text/source.ts';
import { BoundFunc, Callable, Obj } from '../../value/entities.ts';
import type { ShellError } from '../../value/errors.ts';
import { didYouMean, exprError } from '../../value/expr-error.ts';
import { getEntry } from '../../value/subscript.ts';
import { Dict, typeName, type Value } from '../../value/value.ts';
import { toCallable } from '../core/callables.ts';
import type { Ysh } from '../core/interpreter.ts';
import type { Unit } from './unit.ts';

/** An Obj's method is called with `->` if its name has this prefix. */
export const MUTATOR = 'M/';

const MOST_PLACES = 4;

/** These are methods that other languages have, by type and name. */
const otherWays = new Map([
  ['List sort', 'sorted(items) gives a sorted copy'],
  ['Str strip', 'use trim()'],
  ['Str padEnd', 'pad with a format, such as ${text %-8s}'],
  ['Str padStart', 'pad with a format, such as ${text %8s}'],
  ['Dict get', 'use get(dict, key, default)'],
  ['Dict pop', 'read the value, and then use ->erase(key)'],
]);

/** One such lookup in a program. It remembers the builtin method that it last found. */
export class Member {
  private readonly ysh: Ysh;
  private readonly name: string;
  private readonly op: Attribute['op'];
  private readonly key: string;
  readonly site: Site;
  /** The first few shapes of Dicts, or of Objs' fields, and where the key is in each. */
  readonly places: { readonly shape: Shape; readonly index: number }[] = [];
  /** The same for the last shape, which need not be among those. */
  private shape: Shape | null = null;
  private index = 0;
  /** Whether a field has been looked for in an Obj. */
  isOfObj = false;
  /** The same for the last Obj whose method was in its nearest prototype, and what that was. */
  objShape: Shape | null = null;
  prototypeShape: Shape | null = null;
  methodIndex = 0;
  likelyMethod: Value | undefined = undefined;
  /** The same for the last method that was one prototype further on. */
  private farther: { passed: Shape; holder: Shape; index: number } | null = null;
  /** The first field that was called, as a module's funcs are. */
  likelyField: Value | undefined = undefined;
  private lastType = '';
  private lastMethod: Callable | undefined;

  private constructor(unit: Unit, { name, op, end }: Attribute) {
    this.ysh = unit.ysh;
    this.name = interned(name);
    this.op = op;
    this.key = op === '->' ? MUTATOR + name : name;
    this.site = unit.site({ start: end - name.length, end });
  }

  /** Closures and generated code share each one, so that the second learns from the first. */
  static at(unit: Unit, node: Attribute): Member {
    const { members } = unit.ysh;
    const member = members.get(node) ?? new Member(unit, node);
    members.set(node, member);
    return member;
  }

  /** The function that takes the object as its first argument, if the name means one. */
  method(object: Value): Callable | undefined {
    if (object instanceof Obj) {
      const method = this.inheritedBy(object);
      return method instanceof Callable ? method : undefined;
    }
    const type = typeName(object);
    if (type !== this.lastType) {
      this.lastMethod = this.ysh.library.method(type, this.name, this.op);
      this.lastType = type;
    }
    return this.lastMethod;
  }

  /** Undefined also if a field hides it. */
  inheritedBy(object: Obj): Value | undefined {
    const methods = object.prototype?.props;
    const isCached = object.props.shape === this.objShape && methods?.shape === this.prototypeShape;
    return isCached ? methods.at(this.methodIndex) : this.searchPrototypes(object);
  }

  get(object: Value): Value {
    if (object instanceof Obj && this.op === '.') {
      const { props } = object;
      const index = props.shape === this.objShape ? -1 : this.indexIn(props);
      this.isOfObj = true;
      if (index >= 0) return props.at(index);
      const inherited = this.inheritedBy(object);
      if (inherited instanceof Callable) return new BoundFunc(object, inherited);
      const value = inherited === undefined ? props.get(this.name) : inherited;
      if (value !== undefined) return value;
      throw this.missing(object);
    }
    // Uncalled, `d->key` is the older spelling of `d.key`.
    if (object instanceof Dict && (this.op === '.' || object.has(this.name)))
      return this.entry(object, this.site);
    const method = this.method(object);
    if (method !== undefined) return new BoundFunc(object, method);
    throw this.missing(object);
  }

  entry(fields: Dict, site: Site): Value {
    const index = this.indexIn(fields);
    return index < 0 ? getEntry(fields, this.name, site) : fields.at(index);
  }

  set(fields: Dict, value: Value): void {
    const index = this.indexIn(fields);
    if (index < 0) fields.set(this.name, value);
    else fields.put(index, value);
  }

  /** `args` starts with the object. */
  call(args: Value[], named: Dict | null, site: Site): Value {
    const method = this.method(args[0]);
    if (method !== undefined) return method.call(args, named, site);
    if (args[0] instanceof Dict && !args[0].has(this.name) && otherWays.has(`Dict ${this.name}`))
      throw this.missing(args[0]);
    const field = this.get(args[0]);
    this.likelyField ??= field;
    return toCallable(field, this.site).call(args.slice(1), named, site);
  }

  private searchPrototypes(object: Obj): Value | undefined {
    const { props, prototype } = object;
    if (props.shape !== this.objShape && this.op === '.' && props.has(this.name)) return undefined;
    const [near, far] = [prototype?.props, prototype?.prototype?.props];
    const { farther } = this;
    if (farther !== null && near?.shape === farther.passed && far?.shape === farther.holder)
      return far.at(farther.index);
    if (near === undefined || props.map !== null || near.map !== null)
      return object.inherited(this.key);
    this.objShape = props.shape;
    const index = near.shape.indexOf(this.key);
    if (index >= 0) {
      this.prototypeShape = near.shape;
      this.methodIndex = index;
      this.likelyMethod = near.at(index);
      return this.likelyMethod;
    }
    const farIndex = far?.shape.indexOf(this.key) ?? -1;
    if (far !== undefined && farIndex >= 0)
      this.farther = { passed: near.shape, holder: far.shape, index: farIndex };
    return object.inherited(this.key);
  }

  /** Gives the position of the key, or -1. Records of a few kinds often take turns at one place. */
  private indexIn({ shape }: Dict): number {
    if (shape === this.shape) return this.index;
    const { places } = this;
    for (let i = 0; i < places.length; i++) if (places[i].shape === shape) return places[i].index;
    const index = shape.indexOf(this.name);
    if (index < 0) return index;
    if (places.length < MOST_PLACES) places.push({ shape, index });
    this.shape = shape;
    this.index = index;
    return index;
  }

  private missing(object: Value): ShellError {
    const { name, op, site, ysh } = this;
    const type = typeName(object);
    const other = op === '->' ? '.' : '->';
    const names = ysh.library.methodNames(type, op === '->');
    for (let link = object instanceof Obj ? object : null; link !== null; link = link.prototype) {
      names.push(...link.props.keys());
    }
    const otherKey = op === '->' ? name : MUTATOR + name;
    const hasOther =
      ysh.library.method(type, name, other) !== undefined ||
      (object instanceof Obj && object.inherited(otherKey) !== undefined);
    const hint = hasOther
      ? `call it with ${other}${name}()`
      : (otherWays.get(`${type} ${name}`) ?? didYouMean(name, names));
    const what = op === '->' ? 'mutating method' : object instanceof Obj ? 'attribute' : 'method';
    return exprError(`${type} has no ${what} '${name}'`, site, hint);
  }
}
