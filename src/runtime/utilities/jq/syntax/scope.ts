import type { Site } from '../../../../lang/text/source.ts';
import type { Node } from './tree.ts';

/** Gives the node for one use of a name. */
export type Meaning = (args: Node[], site: Site) => Node;

/** The names that are visible at one place: `$name` for a variable, `*name` for a label, `name/2` for a function. */
export class Scope {
  private constructor(
    private readonly parent: Scope | null,
    private readonly own: (name: string) => Meaning | undefined,
  ) {}

  static of(lookUp: (name: string) => Meaning | undefined): Scope {
    return new Scope(null, lookUp);
  }

  with(name: string, meaning: Meaning): Scope {
    return new Scope(this, (wanted) => (wanted === name ? meaning : undefined));
  }

  find(name: string): Meaning | undefined {
    return this.own(name) ?? this.parent?.find(name);
  }
}
