/**
 * Hands an expression to JavaScript's own engine, when the next character decides every choice in
 * it. Then there is one way to match, so the first match is the longest, and backtracking fails
 * at once. An expression may also have a few choices that it does not decide, and a loop or two that
 * give back characters. Both engines try those in the same order, so the first match is still the
 * right one unless there is a longer, which a second expression looks for.
 */

import { isAscii } from '../text/primitives.ts';
import type { CharSet } from './char-set.ts';
import { canBeEmpty, type EreNode, type EreOptions, holdsGroup, spine } from './ere-syntax.ts';

/** The longest text, by the number of places that the engine may try afresh at each offset. */
const longestText = [Infinity, 1024, 128];
/** The engine's stack grows with each turn of a loop over more than one character. */
const LONGEST_WITH_STACK = 1 << 16;

/** To check a longer text for ASCII at each search would take quadratic time. */
const LONGEST_CHECKED = 1024;

/** The most ways to go through the choices that the next character does not decide. */
const MOST_WAYS = 16;
const LONGEST_ENDING = 12;

/** These hold only where the text is ASCII. */
const wordEdges = new Map([
  ['b', String.raw`\b`],
  ['<', String.raw`\b(?=\w)`],
  ['>', String.raw`\b(?!\w)`],
  ['left', String.raw`(?<!\w)`],
  ['right', String.raw`(?!\w)`],
]);

/** Sets of ASCII characters are bit masks. One more bit can stand for all other bytes. */
const HIGH_BYTES = 1n << 0x80n;
/** A mask of what can come first has a second half, this far up, without what only a `*` can take. */
const FIRM = 0x81n;

function maskOf(set: CharSet): bigint {
  let mask = 0n;
  for (let point = 0; point < 0x80; point++) if (set.has(point)) mask |= 1n << BigInt(point);
  return mask;
}

/** Whether it is a loop over one character, with no limit. */
function isRun(node: EreNode): node is EreNode & { kind: 'repeat'; node: { kind: 'set' } } {
  return node.kind === 'repeat' && node.max === Infinity && node.node.kind === 'set';
}

class Translator {
  unambiguous = true;
  /** Otherwise only the ASCII part of some set has been translated. */
  isComplete = true;
  /** Loops over one character that may have to give some back. */
  retreats = 0;
  ways = 1;
  /** Whether a try may fail after it has gone through a loop of any length. */
  failsLate = false;
  /** Whether a match may depend on bytes outside it, other than the next, being ASCII. */
  looksPastEnd = false;
  needsStack = false;
  hasWordEdge = false;
  /** How many anchors look at what comes before them. */
  backwardAnchors = 0;
  /** The loop that may have to give back characters and is nearest the end. */
  lastRetreat: EreNode | null = null;
  /** Whether some loop is followed by a `*` that could take the same characters. */
  hasOverlap = false;
  private loops = 0;
  /** How many of the enclosing loops are over more than one character. */
  private longLoops = 0;

  /**
   * In the `keeping` style, a loop that has no reason to give back characters never does. In the `lax`
   * style, a loop over a set that is not all ASCII takes every other byte too.
   */
  constructor(private readonly style: 'plain' | 'keeping' | 'lax' = 'plain') {}

  get isDecided(): boolean {
    return this.retreats === 0 && this.ways === 1;
  }

  private isLax(set: CharSet): boolean {
    return this.style === 'lax' && !set.isAscii;
  }

  /** The characters that can come first in `node` and then `follow`. */
  private first(node: EreNode, follow: bigint): bigint {
    if (node.kind === 'set') {
      const mask = maskOf(node.set) | (this.isLax(node.set) ? HIGH_BYTES : 0n);
      return mask | (mask << FIRM);
    }
    if (isRun(node) && node.min === 0) return (this.first(node.node, 0n) >> FIRM) | follow;
    if (node.kind === 'group') return this.first(node.node, follow);
    if (node.kind === 'repeat') return this.first(node.node, follow) | (node.min ? 0n : follow);
    if (node.kind === 'choice') return node.nodes.reduce((m, n) => m | this.first(n, follow), 0n);
    if (node.kind !== 'sequence') return follow;
    return node.nodes.reduceRight((rest, item) => this.first(item, rest), follow);
  }

  /** `isInRun` says that the node is the body of a `*` or `+`. */
  source(node: EreNode, follow: bigint, isInRun = false): string {
    switch (node.kind) {
      case 'set': {
        this.isComplete &&= node.set.isAscii;
        this.looksPastEnd ||= !node.set.isAscii && this.longLoops > 0;
        const points = [...Array(0x80).keys()].filter((point) => node.set.has(point));
        this.failsLate ||= points.length === 0;
        this.require(isInRun || !this.isLax(node.set));
        const bytes = points.map((point) => `\\x${point.toString(16).padStart(2, '0')}`).join('');
        return `[${bytes}${this.isLax(node.set) ? String.raw`\x80-\xff` : ''}]`;
      }
      case 'anchor': {
        const edge = wordEdges.get(node.anchor);
        this.failsLate ||= node.anchor !== '^';
        if (node.anchor !== '$') this.backwardAnchors++;
        if (edge === undefined) {
          this.require(node.anchor === '^' || node.anchor === '$');
          return node.anchor;
        }
        this.require(this.style !== 'lax');
        this.hasWordEdge = true;
        this.isComplete = false;
        this.looksPastEnd = true;
        return edge;
      }
      case 'group':
        return `(${this.source(node.node, follow)})`;
      case 'sequence': {
        let rest = follow;
        return node.nodes.reduceRight((source, item) => {
          const head = this.source(item, rest);
          rest = this.first(item, rest);
          return head + source;
        }, '');
      }
      case 'choice': {
        let seen = 0n;
        let rivals = 1;
        for (const branch of node.nodes) {
          const first = this.first(branch, 0n);
          if (seen & first) rivals++;
          this.require(!canBeEmpty(branch) && (rivals === 1 || this.loops === 0));
          seen |= first;
        }
        this.ways *= rivals;
        return node.nodes.map((branch) => this.source(branch, follow)).join('|');
      }
      case 'repeat': {
        const { node: body, min, max } = node;
        const first = this.first(body, 0n);
        const rivals = min === max ? 0n : first & follow;
        // Whatever the loop gave back, only a `*` could take, and would end up where it does anyway.
        const overlaps = rivals !== 0n && rivals >> FIRM === 0n && isRun(node) && this.loops === 0;
        const mayRetreat = rivals !== 0n && !overlaps;
        this.hasOverlap ||= overlaps;
        if (mayRetreat) this.lastRetreat ??= node;
        this.require(
          !canBeEmpty(body) && (!mayRetreat || (body.kind === 'set' && this.loops === 0)),
        );
        if (mayRetreat) this.retreats++;
        // JavaScript forgets inner groups on each turn; POSIX keeps them.
        this.require(max < 2 || !holdsGroup(body.kind === 'group' ? body.node : body));
        this.failsLate ||=
          max > LONGEST_ENDING && (follow !== 0n || min > 1 || body.kind !== 'set');
        const isLong = body.kind === 'set' ? 0 : 1;
        this.needsStack ||= body.kind !== 'set' && max > 1;
        this.loops++;
        this.longLoops += isLong;
        const source = this.source(
          body,
          max > 1 ? first | follow : follow,
          max === Infinity && min <= 1,
        );
        this.loops--;
        this.longLoops -= isLong;
        const isFinal = overlaps || (this.style === 'keeping' && !mayRetreat && isRun(node));
        return `(?:${source}){${min},${max === Infinity ? '' : max}}${isFinal ? `(?!${source})` : ''}`;
      }
      case 'reference':
        this.require(false);
        return '';
    }
  }

  private require(condition: boolean): void {
    this.unambiguous &&= condition;
  }
}

function hasAnchor(root: EreNode, anchor: '^' | '$'): boolean {
  const outermost = root.kind === 'sequence' ? root.nodes.at(anchor === '^' ? 0 : -1) : root;
  return outermost?.kind === 'anchor' && outermost.anchor === anchor;
}

/** Gives the source of the last items of the expression, as many as have only one way to match. */
function certainEnding(root: EreNode): string {
  const items = spine(root).map((node): EreNode =>
    node.kind === 'choice' ? { kind: 'group', index: 0, node } : node,
  );
  let ending = '';
  for (let count = 1; count <= Math.min(items.length, LONGEST_ENDING); count++) {
    const translator = new Translator();
    const source = translator.source({ kind: 'sequence', nodes: items.slice(-count) }, 0n);
    if (!translator.isDecided) break;
    ending = source;
  }
  return ending;
}

/**
 * Whether each loop after `retreat` starts just after a character that it cannot take. Then all the tries
 * at that part together pass over the text only once.
 */
function endsInDelimitedRuns(root: EreNode, retreat: EreNode | null): boolean {
  const items = spine(root);
  const start = retreat === null ? 0 : items.indexOf(retreat) + 1;
  const setOf = (item: EreNode): bigint | null =>
    item.kind === 'set'
      ? maskOf(item.set)
      : isRun(item) && item.min > 0
        ? maskOf(item.node.set)
        : null;
  const isDelimited = (item: EreNode, index: number): boolean => {
    if (index < start || !holdsLoop(item)) return true;
    const before = setOf(items[index - 1]);
    return isRun(item) && before !== null && (before & maskOf(item.node.set)) === 0n;
  };
  return start > 0 && items.every(isDelimited);
}

function holdsLoop(node: EreNode): boolean {
  if (node.kind === 'repeat') return node.max > LONGEST_ENDING || holdsLoop(node.node);
  return 'nodes' in node
    ? node.nodes.some(holdsLoop)
    : node.kind === 'group' && holdsLoop(node.node);
}

/** Finds out whether the first match at some place is not the longest. */
class LongerMatches {
  /** This matches wherever a match could end, which is seldom true beyond the first. */
  private readonly possibleEnd: RegExp;
  private readonly longer: RegExp;

  /** In a text beyond `longest`, a longer match is taken to exist if one could end somewhere. */
  constructor(
    root: EreNode,
    source: string,
    private readonly longest: number,
  ) {
    this.possibleEnd = new RegExp(`(?<=${certainEnding(root)})`, 'g');
    // A longer match has gone past the start of what the first match left.
    const left = String.raw`\k<left>$`;
    const other = `(?:${new Translator('keeping').source(root, 0n)})(?!${left})(?![^]*?${left})`;
    this.longer = new RegExp(`(?=(?:${source})(?<left>[^]*))${other}`, 'y');
  }

  exist(text: string, start: number, end: number): boolean {
    this.possibleEnd.lastIndex = end + 1;
    this.longer.lastIndex = start;
    return this.possibleEnd.test(text) && (text.length > this.longest || this.longer.test(text));
  }
}

/**
 * Gives an expression that matches wherever the real one does, and perhaps elsewhere among bytes that
 * are not ASCII. So it can be believed if it finds nothing, or only ASCII, whatever the rest of the text.
 */
function laxRegExp(root: EreNode): RegExp | null {
  const translator = new Translator('lax');
  const source = translator.source(root, 0n);
  return translator.unambiguous && translator.isDecided ? new RegExp(source, 'g') : null;
}

/** Each method gives undefined for a text that the engine cannot take. */
export class Shortcut {
  /** A split or a replacement searches one text again and again. Null until that has been checked. */
  private lastText = '';
  private isLastAscii: boolean | null = null;

  constructor(
    private readonly regExp: RegExp,
    private readonly longest: number,
    private readonly mayBeEmpty: boolean,
    private readonly takesAnyBytes: boolean,
    /** Whether a match must start the text, and depends on no byte beyond the one after it. */
    private readonly looksOneAhead: boolean,
    private readonly lax: RegExp | null,
    /** Null if the first match is always the longest. */
    private readonly longer: LongerMatches | null,
  ) {}

  exec(text: string, from: number): RegExpExecArray | null | undefined {
    if (this.lax !== null && text.length <= this.longest) {
      this.lax.lastIndex = from;
      const match = this.lax.exec(text);
      return match === null || isAscii(match[0]) ? match : undefined;
    }
    const checksAfter = this.looksOneAhead && !this.takesAnyBytes && text.length <= this.longest;
    if (!checksAfter && !this.takes(text, from)) return undefined;
    this.regExp.lastIndex = from;
    const match = this.regExp.exec(text);
    if (checksAfter && !(match !== null && this.endsAtAscii(text)) && !this.takes(text, from))
      return undefined;
    if (match === null || this.longer === null) return match;
    return this.longer.exist(text, match.index, this.regExp.lastIndex) ? undefined : match;
  }

  replaceAll(text: string, replacement: string): string | undefined {
    const isPlain = !replacement.includes('$') && this.findsAllIn(text);
    return isPlain ? text.replace(this.regExp, replacement) : undefined;
  }

  split(text: string): string[] | undefined {
    return this.findsAllIn(text) ? text.split(this.regExp) : undefined;
  }

  private findsAllIn(text: string): boolean {
    return this.longer === null && !this.mayBeEmpty && this.takes(text, 0);
  }

  private endsAtAscii(text: string): boolean {
    const end = this.regExp.lastIndex;
    return end === text.length || text.charCodeAt(end) < 0x80;
  }

  private takes(text: string, from: number): boolean {
    if (text.length > this.longest) return false;
    if (this.takesAnyBytes) return true;
    const isShort = text.length <= LONGEST_CHECKED;
    if (isShort && from === 0) return isAscii(text);
    if (text !== this.lastText) {
      this.lastText = text;
      this.isLastAscii = null;
      if (!isShort) return false;
    }
    this.isLastAscii ??= isAscii(text);
    return this.isLastAscii;
  }
}

export function translate(root: EreNode, options: EreOptions): Shortcut | null {
  const translator = new Translator();
  const source = translator.source(root, 0n);
  const { unambiguous, retreats, ways, isDecided, isComplete } = translator;
  const isAnchored = hasAnchor(root, '^');
  const isLinear = isAnchored || !translator.failsLate;
  const mayBeLonger = !isDecided && !hasAnchor(root, '$');
  const places = retreats + (isLinear ? 0 : 1);
  const saved = endsInDelimitedRuns(root, translator.lastRetreat) ? 1 : 0;
  const longest = longestText.at(isDecided ? places : Math.max(places - saved, 1));
  if (!unambiguous || options.newline || longest === undefined) return null;
  // Such an anchor might hold only where a loop has given something back.
  if (translator.hasOverlap && translator.backwardAnchors > (isAnchored ? 1 : 0)) return null;
  if (ways > MOST_WAYS || (translator.hasWordEdge && !isDecided)) return null;
  const longer = mayBeLonger
    ? new LongerMatches(root, source, longestText.at(Math.max(retreats, 1)) ?? 0)
    : null;
  const regExp = new RegExp(source, 'g');
  const looksOneAhead = isAnchored && isDecided && !translator.looksPastEnd;
  return new Shortcut(
    regExp,
    translator.needsStack ? Math.min(longest, LONGEST_WITH_STACK) : longest,
    canBeEmpty(root),
    isComplete,
    looksOneAhead,
    isComplete || looksOneAhead ? null : laxRegExp(root),
    longer,
  );
}
