import type { CharSet } from './char-set.ts';
import { EreError } from './ere-error.ts';
import type { Anchor, EreNode } from './ere-syntax.ts';

export enum Op {
  Set,
  /** Goes on to `next`, and failing that to `other`. */
  Split,
  /** Records the offset in capture slot `number`. */
  Save,
  Anchor,
  /** Matches the text of group `number` again. */
  Reference,
  Accept,
}

/** One class for all operations, so that the matcher's loop sees a single shape. */
export class Step {
  next: Step = this;
  other: Step = this;
  /** What a Set takes. A Split has one if it is the loop of a single set, such as `a*`. */
  set: CharSet | null = null;
  anchor: Anchor = '^';
  /** A slot, a group, or the serial number of a split. */
  number = 0;

  constructor(
    readonly op: Op,
    readonly serial: number,
  ) {}
}

const MAX_STEPS = 1_000_000;

/** An expression as a nondeterministic automaton. */
export class Program {
  readonly start: Step;
  splits = 0;
  readonly referenced = new Set<number>();
  readonly sets = new Set<CharSet>();
  /** Whether every match begins with `^`. */
  readonly isAnchored: boolean;
  /** Whether some anchor looks at what comes before it. */
  looksBack = false;
  private size = 0;

  constructor(root: EreNode) {
    this.start = this.compile(root, new Step(Op.Accept, 0));
    let first = this.start;
    while (first.op === Op.Save) first = first.next;
    this.isAnchored = first.op === Op.Anchor && first.anchor === '^';
  }

  private compile(node: EreNode, next: Step): Step {
    switch (node.kind) {
      case 'set':
        this.sets.add(node.set);
        return this.step(Op.Set, next, { set: node.set });
      case 'anchor':
        this.looksBack ||= node.anchor !== '$' && node.anchor !== "'";
        return this.step(Op.Anchor, next, { anchor: node.anchor });
      case 'sequence':
        return node.nodes.reduceRight((rest, item) => this.compile(item, rest), next);
      case 'choice':
        return node.nodes
          .map((branch) => this.compile(branch, next))
          .reduceRight((other, branch) => this.split(branch, other));
      case 'group': {
        const close = this.step(Op.Save, next, { number: 2 * node.index + 1 });
        return this.step(Op.Save, this.compile(node.node, close), { number: 2 * node.index });
      }
      case 'repeat':
        return this.repeat(node.node, node.min, node.max, next);
      case 'reference':
        this.referenced.add(node.index);
        return this.step(Op.Reference, next, { number: node.index });
    }
  }

  private repeat(body: EreNode, min: number, max: number, next: Step): Step {
    let start = next;
    let required = min;
    if (max === Infinity) {
      const loop = this.split(next, next);
      loop.next = this.compile(body, loop);
      if (body.kind === 'set') loop.set = body.set;
      start = required-- > 0 ? loop.next : this.split(loop.next, next);
    } else {
      for (let i = min; i < max; i++) start = this.split(this.compile(body, start), next);
    }
    for (; required > 0; required--) start = this.compile(body, start);
    return start;
  }

  private split(next: Step, other: Step): Step {
    return this.step(Op.Split, next, { other, number: this.splits++ });
  }

  private step(op: Op, next: Step, fields: Partial<Step>): Step {
    if (++this.size > MAX_STEPS) throw new EreError('regular expression is too large');
    return Object.assign(new Step(op, this.size), fields, { next });
  }
}
