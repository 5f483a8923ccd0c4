/**
 * Hands an expression to JavaScript's own engine, when the next character decides every choice in
 * it. Then there is one way to match, so the first match is the longest, and backtracking fails
 * at once. An expression that must match to the end may also have a loop or two that give back
 * characters: all its matches are equally long, and both engines prefer the same one.
 */

import { isAscii } from '../text/utf8.ts';
import type { CharSet } from './char-set.ts';
import { canBeEmpty, type EreNode, type EreOptions, holdsGroup } from './ere-syntax.ts';

/** The longest text, by the number of places that the engine may try afresh at each offset. */
const longestText = [1024, 1024, 128];

/** Sets of ASCII characters are bit masks. */
function maskOf(set: CharSet): bigint {
  let mask = 0n;
  for (let point = 0; point < 0x80; point++) if (set.has(point)) mask |= 1n << BigInt(point);
  return mask;
}

class Translator {
  unambiguous = true;
  /** Otherwise only the ASCII part of some set has been translated. */
  isComplete = true;
  /** Loops over one character that may have to give some back. */
  retreats = 0;
  private loops = 0;

  /** The characters that can come first in `node` and then `follow`. */
  private first(node: EreNode, follow: bigint): bigint {
    if (node.kind === 'set') return maskOf(node.set);
    if (node.kind === 'group') return this.first(node.node, follow);
    if (node.kind === 'repeat') return this.first(node.node, follow) | (node.min ? 0n : follow);
    if (node.kind === 'choice') return node.nodes.reduce((m, n) => m | this.first(n, follow), 0n);
    if (node.kind !== 'sequence') return follow;
    return node.nodes.reduceRight((rest, item) => this.first(item, rest), follow);
  }

  source(node: EreNode, follow: bigint): string {
    switch (node.kind) {
      case 'set': {
        this.isComplete &&= node.set.isAscii;
        const points = [...Array(0x80).keys()].filter((point) => node.set.has(point));
        return `[${points.map((point) => `\\x${point.toString(16).padStart(2, '0')}`).join('')}]`;
      }
      case 'anchor':
        this.require(node.anchor === '^' || node.anchor === '$');
        return node.anchor;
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
        for (const branch of node.nodes) {
          const first = this.first(branch, 0n);
          this.require(!canBeEmpty(branch) && !(seen & first));
          seen |= first;
        }
        return node.nodes.map((branch) => this.source(branch, follow)).join('|');
      }
      case 'repeat': {
        const { node: body, min, max } = node;
        const first = this.first(body, 0n);
        const mayRetreat = min !== max && (first & follow) !== 0n;
        this.require(
          !canBeEmpty(body) && (!mayRetreat || (body.kind === 'set' && this.loops === 0)),
        );
        if (mayRetreat) this.retreats++;
        // JavaScript forgets inner groups on each turn; POSIX keeps them.
        this.require(max < 2 || !holdsGroup(body.kind === 'group' ? body.node : body));
        this.loops++;
        const source = this.source(body, max > 1 ? first | follow : follow);
        this.loops--;
        return `(?:${source}){${min},${max === Infinity ? '' : max}}`;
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

/** Each method gives undefined for a text that the engine cannot take. */
export class Shortcut {
  constructor(
    private readonly regExp: RegExp,
    private readonly longest: number,
    private readonly mayBeEmpty: boolean,
    private readonly takesAnyBytes: boolean,
  ) {}

  exec(text: string, from: number): RegExpExecArray | null | undefined {
    if (!this.takes(text)) return undefined;
    this.regExp.lastIndex = from;
    return this.regExp.exec(text);
  }

  replaceAll(text: string, replacement: string): string | undefined {
    const isPlain = !this.mayBeEmpty && !replacement.includes('$') && this.takes(text);
    return isPlain ? text.replace(this.regExp, replacement) : undefined;
  }

  private takes(text: string): boolean {
    return text.length <= this.longest && (this.takesAnyBytes || isAscii(text));
  }
}

export function translate(root: EreNode, options: EreOptions): Shortcut | null {
  const translator = new Translator();
  const source = translator.source(root, 0n);
  const { unambiguous, retreats } = translator;
  const longest = longestText.at(retreats + (hasAnchor(root, '^') ? 0 : 1));
  if (!unambiguous || options.newline || longest === undefined) return null;
  if (retreats > 0 && !hasAnchor(root, '$')) return null;
  return new Shortcut(new RegExp(source, 'g'), longest, canBeEmpty(root), translator.isComplete);
}
