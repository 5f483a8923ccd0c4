/** Binds the arguments of a call to the parameters of a proc or func. */

import type { Parameter, ParameterGroup, Signature } from '../../../lang/syntax/ysh.ts';
import type { Site } from '../../../lang/text/source.ts';
import { didYouMean, exprError, wrongType } from '../../value/expr-error.ts';
import type { Dict, Value } from '../../value/value.ts';
import type { Frame, Variable } from '../frame.ts';
import type { TypedArgs } from '../typed-args.ts';
import { placeNamed } from '../typed-args.ts';
import { compileExpr } from './expressions.ts';
import type { Unit } from './unit.ts';

/** By the index of each parameter; undefined for one that has no default. */
export type Defaults = readonly (Value | undefined)[];

interface Slot {
  readonly node: Parameter;
  readonly variable: Variable;
  readonly index: number;
}

interface Group {
  /** What its arguments are called in a message. */
  readonly noun: string;
  readonly slots: Slot[];
  readonly rest: Variable | null;
}

const noValues: Value[] = [];

export class Binder {
  private readonly slots: Slot[] = [];
  private readonly words: Group;
  private readonly positional: Group;
  private readonly named: Group;
  private readonly block: Slot | null;

  constructor(
    private readonly unit: Unit,
    signature: Signature,
    /** Such as `Func 'f'`. */
    private readonly title: string,
  ) {
    this.words = this.group(signature.words, 'words');
    const isFunc = title.startsWith('Func');
    this.positional = this.group(signature.positional, isFunc ? 'positional args' : 'typed args');
    this.named = this.group(signature.named, 'named args');
    this.block = signature.block && this.slot(signature.block);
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
        if (Array.isArray(value) || value instanceof Map) {
          throw exprError(
            'a default cannot be mutable',
            site,
            'use null, and make a new one inside',
          );
        }
        if (!isWord || value === null || typeof value === 'string') return value;
        throw wrongType('the default of a word parameter', 'a Str', value, site);
      };
    });
    return () => getters.map((get) => get());
  }

  bindCommand(frame: Frame, defaults: Defaults, words: string[], typed: TypedArgs | null): void {
    this.bindInOrder(frame, defaults, this.words, words, undefined);
    for (const { node, variable, index } of this.words.slots) {
      if (node.isRef) frame.define(variable, placeNamed(this.unit.ysh.shell, words[index] ?? ''));
    }
    this.bindTyped(
      frame,
      defaults,
      typed?.positional ?? noValues,
      typed?.named ?? null,
      typed?.site,
    );
    const block = typed?.block ?? null;
    if (this.block !== null) {
      frame.define(this.block.variable, block ?? defaults[this.block.index] ?? null);
    } else if (block !== null) throw exprError(`${this.title} takes no block`, block.code.site);
  }

  bindTyped(
    frame: Frame,
    defaults: Defaults,
    args: Value[],
    named: Dict | null,
    site?: Site,
  ): void {
    this.bindInOrder(frame, defaults, this.positional, args, site);
    const { slots, rest } = this.named;
    let taken = 0;
    for (const { node, variable, index } of slots) {
      const given = named?.get(node.name);
      if (given !== undefined) taken++;
      else if (defaults[index] === undefined) throw this.missing(node, site);
      frame.define(variable, given === undefined ? defaults[index] : given);
    }
    if (rest !== null) frame.define(rest, this.unclaimed(named));
    else if (named !== null && named.size > taken) this.refuseUnknown(named, site);
  }

  private slot(node: Parameter): Slot {
    const slot = { node, variable: this.unit.variable(node.name), index: this.slots.length };
    this.slots.push(slot);
    return slot;
  }

  private group({ params, rest }: ParameterGroup, noun: string): Group {
    const slots = params.map((node) => this.slot(node));
    return { noun, slots, rest: rest && this.unit.variable(rest.name) };
  }

  private bindInOrder(
    frame: Frame,
    defaults: Defaults,
    group: Group,
    args: Value[],
    site?: Site,
  ): void {
    const { noun, slots, rest } = group;
    for (let i = 0; i < slots.length; i++) {
      const value = i < args.length ? args[i] : defaults[slots[i].index];
      if (value === undefined) throw this.missing(slots[i].node, site);
      frame.define(slots[i].variable, value);
    }
    if (rest !== null) frame.define(rest, args.slice(slots.length));
    else if (args.length > slots.length) {
      const limit = slots.length === 0 ? 'no' : `at most ${slots.length}`;
      throw exprError(`${this.title} takes ${limit} ${noun}, but got ${args.length}`, site);
    }
  }

  private missing({ name }: Parameter, site: Site | undefined): Error {
    return exprError(`${this.title} wasn't passed '${name}'`, site);
  }

  private unclaimed(named: Dict | null): Dict {
    const others: Dict = new Map(named);
    for (const { node } of this.named.slots) others.delete(node.name);
    return others;
  }

  /** Oils only counts the named arguments, so what it lets through gets a mere warning. */
  private refuseUnknown(named: Dict, site: Site | undefined): void {
    const [name] = this.unclaimed(named).keys();
    const known = this.named.slots.map(({ node }) => node.name);
    const message = `${this.title} has no named parameter '${name}'`;
    if (named.size > known.length) throw exprError(message, site, didYouMean(name, known));
    this.unit.ysh.shell.warn(message, site);
  }
}
