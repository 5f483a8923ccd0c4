import { Matcher } from './ere-matcher.ts';
import {
  canBeEmpty,
  type EreNode,
  type EreOptions,
  holdsGroup,
  literalOf,
  spine,
} from './ere-syntax.ts';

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
  readonly required: string;
  readonly isSettled: boolean;
  /** Where the match that `find` last reported starts and ends. */
  start = 0;
  end = 0;
  private readonly matcher: Matcher;
  /** The expression is nothing but its `required` text. */
  private readonly isLiteral: boolean;
  private text = '';
  private slots: number[] = [];

  /** Throws an EreError if the pattern is malformed. */
  constructor(pattern: string, options: EreOptions) {
    this.matcher = new Matcher(pattern, options);
    this.groups = this.matcher.groups;
    this.isSettled = isSettled(this.matcher.root, false);
    this.required = this.matcher.required;
    this.isLiteral =
      this.groups === 0 && spine(this.matcher.root).every((node) => literalOf(node) !== null);
  }

  test(text: string): boolean {
    return this.isLiteral ? text.includes(this.required) : this.matcher.test(text);
  }

  /** Looks for the leftmost, longest match from `from` on. */
  find(text: string, from: number): boolean {
    this.text = text;
    if (this.isLiteral) {
      const at = text.indexOf(this.required, from);
      return at >= 0 && this.found(at, at + this.required.length);
    }
    const slots = this.matcher.exec(text, from);
    if (slots === null) return false;
    this.slots = slots;
    return this.found(slots[0], slots[1]);
  }

  /** Replaces every match, or gives undefined if there is no quick way. */
  replaceQuickly(text: string, replacement: string): string | undefined {
    return this.matcher.replaceQuickly(text, replacement);
  }

  /** The text of a group of the last match; 0 is all of it. */
  group(index: number): string {
    if (index === 0) return this.text.slice(this.start, this.end);
    const start = this.slots[2 * index];
    return start < 0 ? '' : this.text.slice(start, this.slots[2 * index + 1]);
  }

  private found(start: number, end: number): true {
    this.start = start;
    this.end = end;
    return true;
  }
}
