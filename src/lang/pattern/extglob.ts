import { lengthAt, pointAt, startBefore } from './char-set.ts';
import { type Term, Terms } from './derivative.ts';
import { type GlobNode, type GlobOptions, setsOfText } from './glob-syntax.ts';
import type { DeadEnds, Glob } from './glob.ts';

/** A glob with groups such as `@(a|b)` and `!(*.o)`. */
export class ExtendedGlob implements Glob {
  foundEnd = 0;
  private readonly terms = new Terms();
  private readonly forward: Term;
  private backward: Term | null = null;

  constructor(
    private readonly nodes: GlobNode[],
    private readonly options: GlobOptions,
  ) {
    this.forward = this.sequenceOf(nodes, false);
  }

  matches(text: string): boolean {
    return this.scan(text, 0, true, null) === text.length;
  }

  prefixEnd(text: string, longest: boolean): number {
    return this.scan(text, 0, longest, null);
  }

  suffixStart(text: string, longest: boolean): number {
    const { terms } = this;
    const { utf8 } = this.options;
    let start = -1;
    this.backward ??= this.sequenceOf(this.nodes, true);
    let state = this.backward;
    for (let at = text.length; state !== terms.nothing;) {
      if (state.accepts) start = at;
      if (at === 0 || (state.accepts && !longest)) break;
      at = startBefore(text, at, utf8);
      state = terms.derive(state, pointAt(text, at, utf8));
    }
    return start;
  }

  find(text: string, from: number, deadEnds: DeadEnds): number {
    for (let at = from; at <= text.length; at += lengthAt(text, at, this.options.utf8)) {
      if ((this.foundEnd = this.scan(text, at, true, deadEnds)) >= 0) return at;
    }
    return -1;
  }

  private scan(text: string, from: number, longest: boolean, deadEnds: DeadEnds | null): number {
    const { terms } = this;
    const { utf8 } = this.options;
    let end = -1;
    for (let at = from, state = this.forward; state !== terms.nothing;) {
      if (state.accepts) end = at;
      if (at >= text.length || (state.accepts && !longest)) break;
      if (state === terms.anything) return text.length;
      if (deadEnds !== null) {
        // If this scan does reach a match, later ones start beyond this offset.
        const seen = deadEnds[at] ?? [];
        deadEnds[at] = seen;
        if (seen.includes(state)) break;
        seen.push(state);
      }
      state = terms.derive(state, pointAt(text, at, utf8));
      at += lengthAt(text, at, utf8);
    }
    return end;
  }

  private sequenceOf(nodes: GlobNode[], reversed: boolean): Term {
    const { terms } = this;
    const items = nodes.flatMap((node) => this.termsOf(node, reversed));
    if (reversed) items.reverse();
    return items.reduceRight((rest, first) => terms.sequence(first, rest), terms.empty);
  }

  private termsOf(node: GlobNode, reversed: boolean): Term[] {
    const { terms } = this;
    if (node.kind === 'text') return setsOfText(node.text, this.options).map((s) => terms.set(s));
    if (node.kind === 'set') return [terms.set(node.set)];
    if (node.kind === 'star') return [terms.anything];
    const one = terms.choice(node.branches.map((branch) => this.sequenceOf(branch, reversed)));
    if (node.op === '?') return [terms.choice([one, terms.empty])];
    if (node.op === '*') return [terms.repeat(one)];
    if (node.op === '+') return [one, terms.repeat(one)];
    return [node.op === '!' ? terms.complement(one) : one];
  }
}

function canBeEmpty(node: GlobNode): boolean {
  if (node.kind !== 'group' || node.op === '!') return false;
  return '?*'.includes(node.op) || node.branches.some((branch) => branch.every(canBeEmpty));
}

/** The patterns for the rest of a name whose leading dot is matched by a dot written as such. */
export function afterLeadingDot(nodes: GlobNode[]): GlobNode[][] {
  if (nodes.length === 0) return [];
  const [first, ...rest] = nodes;
  if (first.kind === 'text' && first.text.startsWith('.')) {
    return [[{ kind: 'text', text: first.text.slice(1) }, ...rest]];
  }
  if (first.kind !== 'group' || first.op === '!') return [];
  const again: GlobNode[] = '*+'.includes(first.op) ? [{ ...first, op: '*' }] : [];
  const inside = first.branches.flatMap(afterLeadingDot).map((b) => [...b, ...again, ...rest]);
  return canBeEmpty(first) ? [...inside, ...afterLeadingDot(rest)] : inside;
}
