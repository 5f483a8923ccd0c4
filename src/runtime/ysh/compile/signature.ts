/** Binds the arguments of a call to the parameters of a proc or func. */

import type { Func, Parameter, ParameterGroup, Proc, Signature } from '../../../lang/syntax/ysh.ts';
import type { Site } from '../../../lang/text/source.ts';
import type { TypedArgs } from '../../interpreter/callees.ts';
import type { Shell } from '../../interpreter/shell.ts';
import type { ShellError } from '../../value/errors.ts';
import { didYouMean, exprError, wrongType } from '../../value/expr-error.ts';
import { sliceOfList } from '../../value/subscript.ts';
import { Dict, dictOf, type Value } from '../../value/value.ts';
import { Block } from '../core/code.ts';
import { placeForRef } from '../core/typed-args.ts';
import { compileExpr } from './expressions.ts';
import type { Unit } from './unit.ts';

/** By the index of each parameter; undefined for one that has no default. */
export type Defaults = readonly (Value | undefined)[];

interface Slot {
  readonly node: Parameter;
  /** Its place among all the parameters. */
  readonly index: number;
}

interface Group {
  /** What its arguments are called in a message. */
  readonly noun: string;
  readonly slots: Slot[];
  /** The place of `...rest`, or -1. */
  readonly rest: number;
}

const noValues: Value[] = [];

export class Binder {
  /** Of all the parameters, in the order of the values that matching gives. */
  readonly names: string[] = [];
  private readonly slots: Slot[] = [];
  private readonly words: Group;
  private readonly positional: Group;
  private readonly named: Group;
  private readonly block: Slot | null;
  private readonly title: string;

  constructor(
    private readonly shell: Shell,
    { kind, name }: Proc | Func,
    signature: Signature,
  ) {
    this.title = `${kind === 'proc' ? 'Proc' : 'Func'} '${name.name}'`;
    if (kind === 'proc') this.names.push('ARGV');
    this.words = this.group(signature.words, 'words');
    this.positional = this.group(
      signature.positional,
      kind === 'func' ? 'positional args' : 'typed args',
    );
    this.named = this.group(signature.named, 'named args');
    this.block = signature.block && this.slot(signature.block);
  }

  /** Null if some parameter has a default. */
  get noDefaults(): Defaults | null {
    const hasNone = this.slots.every(({ node }) => node.initial === null);
    return hasNone ? this.names.map(() => undefined) : null;
  }

  /** How many words have parameters of their own, and where `...rest` is among the values, or -1. */
  get wordParameters(): { count: number; rest: number } {
    return { count: this.words.slots.length, rest: this.words.rest };
  }

  /** Whether some word names a variable of the caller, as for `proc p(:out)`. */
  get takesPlaces(): boolean {
    return this.words.slots.some(({ node }) => node.isRef);
  }

  /** Defaults are evaluated once, where the proc or func is defined. */
  compileDefaults(outer: Unit): () => Defaults {
    const getters = this.slots.map((slot) => {
      const { initial } = slot.node;
      if (initial === null) return () => undefined;
      const [evaluate, site] = [compileExpr(outer, initial), outer.site(initial)];
      const isWord = this.words.slots.includes(slot);
      return () => {
        const value = evaluate();
        if (Array.isArray(value) || value instanceof Dict) {
          throw exprError(
            'a default cannot be mutable',
            site,
            'use null, and make a new one inside',
          );
        }
        if (slot === this.block && value !== null && !(value instanceof Block)) {
          throw wrongType('the default of a block', 'a Command', value, site);
        }
        if (!isWord || value === null || typeof value === 'string') return value;
        throw wrongType('the default of a word parameter', 'a Str', value, site);
      };
    });
    const { noDefaults } = this;
    if (noDefaults !== null) return () => noDefaults;
    return () => {
      const defaults: (Value | undefined)[] = this.names.map(() => undefined);
      this.slots.forEach(({ index }, i) => {
        defaults[index] = getters[i]();
      });
      return defaults;
    };
  }

  matchCommand(defaults: Defaults, words: string[], typed: TypedArgs | null): Value[] {
    const values = new Array<Value>(this.names.length);
    values[0] = [];
    this.matchInOrder(values, defaults, this.words, words, undefined);
    for (const { node, index } of this.words.slots) {
      if (node.isRef) values[index] = placeForRef(this.shell, words[index - 1] ?? '');
    }
    this.matchInOrder(
      values,
      defaults,
      this.positional,
      typed?.positional ?? noValues,
      typed?.site,
    );
    this.matchNamed(values, defaults, typed?.named ?? null, typed?.site);
    const block = typed?.block ?? null;
    if (this.block !== null) values[this.block.index] = block ?? defaults[this.block.index] ?? null;
    else if (block !== null) throw exprError(`${this.title} takes no block`, block.code.site);
    return values;
  }

  /** Whether matching such a call only moves its arguments, without looking at them or warning. */
  isStatic(named: string[], hasBlock: boolean): boolean {
    const isKnown = (name: string): boolean =>
      this.named.rest >= 0 || this.named.slots.some(({ node }) => node.name === name);
    return !this.takesPlaces && named.every(isKnown) && (this.block !== null || !hasBlock);
  }

  matchCall(defaults: Defaults, args: Value[], named: Dict | null, site?: Site): Value[] {
    const values = new Array<Value>(this.names.length);
    this.matchInOrder(values, defaults, this.positional, args, site);
    this.matchNamed(values, defaults, named, site);
    return values;
  }

  private slot(node: Parameter): Slot {
    const slot = { node, index: this.names.push(node.name) - 1 };
    this.slots.push(slot);
    return slot;
  }

  private group({ params, rest }: ParameterGroup, noun: string): Group {
    const slots = params.map((node) => this.slot(node));
    return { noun, slots, rest: rest === null ? -1 : this.names.push(rest.name) - 1 };
  }

  private matchInOrder(
    values: Value[],
    defaults: Defaults,
    group: Group,
    args: Value[],
    site?: Site,
  ): void {
    const { noun, slots, rest } = group;
    for (let i = 0; i < slots.length; i++) {
      const value = i < args.length ? args[i] : defaults[slots[i].index];
      if (value === undefined) throw this.missing(slots[i].node, site);
      values[slots[i].index] = value;
    }
    if (rest >= 0) values[rest] = sliceOfList(args, slots.length, args.length);
    else if (args.length > slots.length) {
      const limit = slots.length === 0 ? 'no' : `at most ${slots.length}`;
      throw exprError(`${this.title} takes ${limit} ${noun}, but got ${args.length}`, site);
    }
  }

  private matchNamed(values: Value[], defaults: Defaults, named: Dict | null, site?: Site): void {
    const { slots, rest } = this.named;
    let taken = 0;
    for (const { node, index } of slots) {
      const given = named?.get(node.name);
      if (given !== undefined) taken++;
      const value = given === undefined ? defaults[index] : given;
      if (value === undefined) throw this.missing(node, site);
      values[index] = value;
    }
    if (rest >= 0) values[rest] = this.unclaimed(named);
    else if (named !== null && named.size > taken) this.refuseUnknown(named, site);
  }

  private missing({ name }: Parameter, site: Site | undefined): ShellError {
    return exprError(`${this.title} wasn't passed '${name}'`, site);
  }

  private unclaimed(named: Dict | null): Dict {
    const others = dictOf(named);
    for (const { node } of this.named.slots) others.delete(node.name);
    return others;
  }

  /** Oils only counts the named arguments, so what it lets through gets a mere warning. */
  private refuseUnknown(named: Dict, site: Site | undefined): void {
    const [name] = this.unclaimed(named).keys();
    const known = this.named.slots.map(({ node }) => node.name);
    const message = `${this.title} has no named parameter '${name}'`;
    if (named.size > known.length) throw exprError(message, site, didYouMean(name, known));
    this.shell.warn(message, site);
  }
}
