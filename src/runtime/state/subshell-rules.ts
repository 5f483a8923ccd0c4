/**
 * A subshell runs in the shell's own process until it has to fork, and must leave no trace there.
 * So every class of shell state says, field by field, how that is ensured.
 */
export enum Rule {
  /** The field does not change once the shell has started. */
  Fixed,
  /** Whoever changes the field puts it back before returning. */
  Balanced,
  /** The field is put back after a subshell, and also after a trap or a prompt has run. */
  Position,
  /** The field is put back after a subshell. */
  Restored,
  /** Each change records a step that undoes it. */
  Journalled,
  /** A subshell forks before it changes the field. */
  ForksFirst,
  /** The field is a cache or a summary of other state, so no script can see it. */
  Derived,
  /** The field holds an object that has rules of its own. */
  Part,
}

type FieldOf<T> = {
  [Key in keyof T]: T[Key] extends (...args: never[]) => unknown ? never : Key;
}[keyof T];

/**
 * A public field that is missing from a table of this type is a type error. Private fields are
 * named in the second parameter, and the checking mode reports one that has been left out.
 */
export type Rules<T, Private extends string = never> = Readonly<Record<FieldOf<T> | Private, Rule>>;

export type Fields = Record<string, unknown>;

export function rulesOf(part: object): Readonly<Record<string, Rule>> {
  return Reflect.get(part.constructor, 'rules') as Record<string, Rule>;
}

/** The fields that follow certain rules, in an object and in all its parts. */
export class FieldSet {
  private readonly owners: Fields[] = [];
  private readonly names: string[] = [];

  constructor(root: object, wanted: readonly Rule[]) {
    this.collect(root as Fields, wanted);
  }

  save(): unknown[] {
    const values: unknown[] = [];
    for (let i = 0; i < this.names.length; i++) values.push(this.owners[i][this.names[i]]);
    return values;
  }

  restore(values: readonly unknown[]): void {
    for (let i = 0; i < values.length; i++) {
      const owner = this.owners[i];
      // Most fields are as they were, and a store by name costs more than a load.
      if (owner[this.names[i]] !== values[i]) owner[this.names[i]] = values[i];
    }
  }

  private collect(owner: Fields, wanted: readonly Rule[]): void {
    for (const [name, rule] of Object.entries(rulesOf(owner))) {
      if (rule === Rule.Part) this.collect(owner[name] as Fields, wanted);
      if (!wanted.includes(rule)) continue;
      this.owners.push(owner);
      this.names.push(name);
    }
  }
}
