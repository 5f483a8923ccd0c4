import { Filter, Verdict } from './ere-filter.ts';
import { Matcher } from './ere-matcher.ts';
import { canBeEmpty, type EreNode, type EreOptions, holdsGroup, spine } from './ere-syntax.ts';

/** How many bytes an expression sees before it is worth building faster forms of it. */
const HOT = 1 << 14;

/** Whether POSIX's rules, and the C libraries that try to follow them, leave no doubt about a match. */
function isSettled(node: EreNode, isRepeated: boolean): boolean {
  switch (node.kind) {
    case 'set':
      return true;
    case 'reference':
      return false;
    case 'anchor':
      return !isRepeated && !"B`'".includes(node.anchor);
    case 'group':
      return isSettled(node.node, isRepeated);
    case 'sequence':
      return node.nodes.every((item, index, all) => {
        const isInnerAnchor = item.kind === 'anchor' && index > 0 && index < all.length - 1;
        return !isInnerAnchor && isSettled(item, isRepeated);
      });
    case 'choice':
      return node.nodes.every(
        (item) =>
          isSettled(item, isRepeated) && (item.kind !== 'sequence' || item.nodes.length > 0),
      );
    case 'repeat': {
      const body = node.node.kind === 'group' ? node.node.node : node.node;
      const isCounted = node.min > 1 || (node.max > 1 && node.max < Infinity);
      if (node.max === 0 || (isCounted && node.node.kind !== 'set')) return false;
      return !canBeEmpty(body) && (node.max === 1 || !holdsGroup(body)) && isSettled(body, true);
    }
  }
}

/** An expression that is tried on line after line, each time in the cheapest way that gives the answer. */
export class Search {
  readonly groups: number;
  /** Text that every match contains. */
  readonly required: string = '';
  readonly isSettled: boolean;
  /** Where the match that `find` last reported starts and ends. */
  start = 0;
  end = 0;
  private readonly matcher: Matcher;
  /** The expression is nothing but its `required` text. */
  private readonly isLiteral: boolean;
  private filter: Filter | null = null;
  private bytesSeen = 0;
  private text = '';
  private slots: number[] = [];
  private captured: RegExpExecArray | null = null;

  /** Throws an EreError if the pattern is malformed. */
  constructor(
    pattern: string,
    private readonly options: EreOptions,
  ) {
    this.matcher = new Matcher(pattern, options);
    this.groups = this.matcher.groups;
    this.isSettled = isSettled(this.matcher.root, false);
    let run = '';
    let isLiteral = this.groups === 0;
    for (const node of spine(this.matcher.root)) {
      const literal = node.kind === 'set' ? node.literal : undefined;
      run = literal === undefined ? '' : run + literal;
      isLiteral &&= literal !== undefined;
      if (run.length > this.required.length) this.required = run;
    }
    this.isLiteral = isLiteral;
  }

  test(text: string): boolean {
    if (!text.includes(this.required)) return false;
    if (this.isLiteral) return true;
    const verdict = this.screen(text);
    return verdict === Verdict.Maybe
      ? this.matcher.exec(text, 0) !== null
      : verdict === Verdict.Yes;
  }

  /** Looks for the leftmost, longest match from `from` on. */
  find(text: string, from: number): boolean {
    const at = text.indexOf(this.required, from);
    if (at < 0) return false;
    this.text = text;
    this.captured = null;
    if (this.isLiteral) return this.found(at, at + this.required.length);
    const quick = this.bytesSeen > HOT ? this.matcher.quickly(text, from) : undefined;
    if (quick !== undefined) {
      this.captured = quick;
      return quick !== null && this.found(quick.index, quick.index + quick[0].length);
    }
    if (from === 0 && this.screen(text) === Verdict.No) return false;
    const slots = this.matcher.exec(text, from);
    if (slots === null) return false;
    this.slots = slots;
    return this.found(slots[0], slots[1]);
  }

  /** Every match replaced, if there is a quick way. */
  replaceQuickly(text: string, replacement: string): string | undefined {
    return this.matcher.replaceQuickly(text, replacement);
  }

  /** The text of a group of the last match; 0 is all of it. */
  group(index: number): string {
    if (index === 0) return this.text.slice(this.start, this.end);
    if (this.captured !== null) return this.captured[index] ?? '';
    const start = this.slots[2 * index];
    return start < 0 ? '' : this.text.slice(start, this.slots[2 * index + 1]);
  }

  private found(start: number, end: number): true {
    this.start = start;
    this.end = end;
    return true;
  }

  private screen(text: string): Verdict {
    if (this.filter !== null) return this.filter.check(text);
    const { program } = this.matcher;
    if (this.bytesSeen <= HOT) this.bytesSeen += text.length + 1;
    else if (program.referenced.size === 0 && !this.options.newline) {
      this.filter = new Filter(program.start, this.options.utf8);
    }
    return Verdict.Maybe;
  }
}
