/**
 * Regular languages with complement, matched by Brzozowski's derivatives: the derivative of a term
 * by a character is the term that the rest of the text must match. Equal terms are one object and
 * remember their derivatives, so they are the states of an automaton that is built as it runs.
 */

import type { CharSet } from './char-set.ts';

type Shape =
  | { kind: 'constant' }
  | { kind: 'set'; set: CharSet }
  | { kind: 'sequence'; first: Term; rest: Term }
  | { kind: 'choice'; terms: Term[] }
  | { kind: 'repeat' | 'complement'; term: Term };

export interface Term {
  readonly id: number;
  readonly shape: Shape;
  /** Whether it matches the empty string. */
  readonly accepts: boolean;
  readonly derivatives: Map<number, Term>;
}

export class Terms {
  private readonly known = new Map<string, Term>();
  private count = 0;
  readonly nothing: Term = this.create({ kind: 'constant' }, false);
  readonly empty: Term = this.create({ kind: 'constant' }, true);
  readonly anything: Term = this.complement(this.nothing);

  set(set: CharSet): Term {
    return this.create({ kind: 'set', set }, false);
  }

  sequence(first: Term, rest: Term): Term {
    if (first === this.nothing || rest === this.empty) return first;
    if (rest === this.nothing || first === this.empty) return rest;
    const accepts = first.accepts && rest.accepts;
    return this.intern(`${first.id}.${rest.id}`, { kind: 'sequence', first, rest }, accepts);
  }

  /** Flat, sorted and without repeats, which is what keeps the number of states finite. */
  choice(branches: Term[]): Term {
    const flat = new Set(branches.flatMap((t) => (t.shape.kind === 'choice' ? t.shape.terms : t)));
    if (flat.has(this.anything)) return this.anything;
    flat.delete(this.nothing);
    const terms = [...flat].sort((a, b) => a.id - b.id);
    if (terms.length < 2) return terms.at(0) ?? this.nothing;
    const accepts = terms.some((term) => term.accepts);
    return this.intern(terms.map((term) => term.id).join('|'), { kind: 'choice', terms }, accepts);
  }

  repeat(term: Term): Term {
    return this.intern(`*${term.id}`, { kind: 'repeat', term }, true);
  }

  complement(term: Term): Term {
    if (term.shape.kind === 'complement') return term.shape.term;
    return this.intern(`!${term.id}`, { kind: 'complement', term }, !term.accepts);
  }

  derive(term: Term, point: number): Term {
    let next = term.derivatives.get(point);
    if (!next) term.derivatives.set(point, (next = this.computeDerivative(term, point)));
    return next;
  }

  private computeDerivative(term: Term, point: number): Term {
    const { shape } = term;
    switch (shape.kind) {
      case 'constant':
        return this.nothing;
      case 'set':
        return shape.set.has(point) ? this.empty : this.nothing;
      case 'sequence': {
        const within = this.sequence(this.derive(shape.first, point), shape.rest);
        return shape.first.accepts ? this.choice([within, this.derive(shape.rest, point)]) : within;
      }
      case 'choice':
        return this.choice(shape.terms.map((branch) => this.derive(branch, point)));
      case 'repeat':
        return this.sequence(this.derive(shape.term, point), term);
      case 'complement':
        return this.complement(this.derive(shape.term, point));
    }
  }

  private create(shape: Shape, accepts: boolean): Term {
    return { id: this.count++, shape, accepts, derivatives: new Map() };
  }

  private intern(key: string, shape: Shape, accepts: boolean): Term {
    let term = this.known.get(key);
    if (!term) this.known.set(key, (term = this.create(shape, accepts)));
    return term;
  }
}
