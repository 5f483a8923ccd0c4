import { Layout } from '../format/layout.ts';
import type { Subject } from '../lint/rule.ts';
import type { Node } from '../../syntax/walk.ts';
import { applyEdits, type Edit, insert, replace } from '../../text/edits.ts';
import type { Span } from '../../text/source.ts';
import { type Leftover, leftovers } from './leftovers.ts';
import type { Plan } from './plan/plan.ts';

/** The edits that turn a script into YSH, and what they leave as it was. */
export class Rewrite {
  readonly layout: Layout;
  readonly left = new Set<Leftover>();
  private readonly edits: Edit[] = [];
  private readonly closers: Edit[] = [];
  private readonly marks = new Map<number, Set<Leftover>>();

  constructor(
    readonly subject: Subject,
    readonly plan: Plan,
    /** Whether the result will still split unquoted substitutions. */
    readonly splitsWords: boolean,
  ) {
    this.layout = new Layout(subject.script);
  }

  replace(span: Span, text: string): void {
    this.edits.push(replace(span, text));
  }

  replaceAt(start: number, length: number, text: string): void {
    this.replace({ start, end: start + length }, text);
  }

  /** Outer nodes are visited first, so their text goes outside that of inner ones. */
  wrap({ start, end }: Span, before: string, after: string): void {
    this.edits.push(insert(start, before));
    this.closers.push(insert(end, after));
  }

  /** Notes that `node` stays shell, and marks the statement that holds it. */
  leave(leftover: Leftover, node: Node): void {
    this.left.add(leftover);
    const path = [node, ...this.subject.ancestors(node)];
    const outside = path.slice(
      path.findLastIndex(({ kind }) => /^(here-doc|word|arith)$/.test(kind)) + 1,
    );
    const statement = outside.find(
      (at) => this.subject.parent(at)?.kind === 'list' && this.startsOwnLine(at),
    );
    if (statement === undefined || !leftovers[leftover].isMarked) return;
    this.marks.set(statement.start, (this.marks.get(statement.start) ?? new Set()).add(leftover));
  }

  private startsOwnLine({ start }: Span): boolean {
    const before = start - this.layout.indentation(start).length;
    return this.layout.startsLine(start) && !this.layout.text.endsWith('\\\n', before);
  }

  result(): string {
    const marks = [...this.marks].map(([at, left]) => {
      const todo = [...left].map((leftover) => leftovers[leftover].todo).join('; ');
      return insert(at, `# TODO(ysh-ify): ${todo}\n`);
    });
    return applyEdits(this.layout.text, [...this.closers.toReversed(), ...marks, ...this.edits]);
  }
}
