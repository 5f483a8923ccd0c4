/**
 * Hands an expression to JavaScript's own engine, when the next character decides every choice in
 * it. Then there is one way to match, so the first match is the longest, and backtracking fails
 * at once.
 */

import { isAscii } from '../text/utf8.ts';
import type { CharSet } from './char-set.ts';
import type { EreNode, EreOptions } from './ere-syntax.ts';

/** The engine tries each start afresh, which is quadratic, so long texts are not for it. */
const MAX_TEXT = 1024;

/** Sets of ASCII characters are bit masks. */
function maskOf(set: CharSet): bigint {
  let mask = 0n;
  for (let point = 0; point < 0x80; point++) if (set.has(point)) mask |= 1n << BigInt(point);
  return mask;
}

function canBeEmpty(node: EreNode): boolean {
  if (node.kind === 'sequence') return node.nodes.every(canBeEmpty);
  if (node.kind === 'choice') return node.nodes.some(canBeEmpty);
  if (node.kind === 'repeat') return node.min === 0 || canBeEmpty(node.node);
  return node.kind === 'group' ? canBeEmpty(node.node) : node.kind !== 'set';
}

function holdsGroup(node: EreNode): boolean {
  if (node.kind === 'repeat') return holdsGroup(node.node);
  return 'nodes' in node ? node.nodes.some(holdsGroup) : node.kind === 'group';
}

class Translator {
  unambiguous = true;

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
        this.require(!canBeEmpty(body) && (min === max || !(first & follow)));
        // JavaScript forgets inner groups on each turn; POSIX keeps them.
        this.require(max < 2 || !holdsGroup(body.kind === 'group' ? body.node : body));
        const source = this.source(body, max > 1 ? first | follow : follow);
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

export type Shortcut = (text: string, from: number) => RegExpExecArray | null | undefined;

/** The shortcut gives undefined for a text that it cannot take. */
export function translate(root: EreNode, options: EreOptions): Shortcut | null {
  const translator = new Translator();
  const source = translator.source(root, 0n);
  if (!translator.unambiguous || options.newline) return null;
  const regExp = new RegExp(source, 'g');
  return (text, from) => {
    if (text.length > MAX_TEXT || !isAscii(text)) return undefined;
    regExp.lastIndex = from;
    return regExp.exec(text);
  };
}
