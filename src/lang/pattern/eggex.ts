/** Translates an eggex to a POSIX extended regular expression. */

import type { Eggex, Re, ReClass, ReRepeat, ReSet } from '../syntax/eggex.ts';
import type { Name } from '../syntax/ysh.ts';
import type { Span } from '../text/source.ts';
import { charLength, countChars, encodeChar, isValidUtf8 } from '../text/utf8.ts';

export interface EggexGroup<Converter> {
  name: string | null;
  convert: Converter | null;
  /** The parentheses only keep a spliced pattern together, and get no number. */
  hidden: boolean;
}

/** How tightly a piece of ERE holds together. */
type Shape = 'atom' | 'sequence' | 'choice';

interface Piece<Converter> {
  ere: string;
  shape: Shape;
  groups: EggexGroup<Converter>[];
}

export interface Translation<Converter> {
  ere: string;
  shape: Shape;
  /** One for each opening parenthesis; null if the ERE was written by hand. */
  groups: EggexGroup<Converter>[] | null;
  ignoreCase: boolean;
  newline: boolean;
}

/** What the names within an eggex stand for. */
export interface EggexScope<Converter> {
  splice(name: Name): string | Translation<Converter>;
  converter(name: Name): Converter;
}

export class EggexError {
  constructor(
    readonly message: string,
    readonly span: Span,
  ) {}
}

const primitives = {
  start: '^',
  end: '$',
  'word-start': '\\<',
  'word-end': '\\>',
  dot: '.',
} as const;

function classMembers({ name }: ReClass): string {
  return name === 'word' ? '[:alpha:][:digit:]_' : `[:${name}:]`;
}

function isSetOperator(char: string): boolean {
  return '[]\\^-'.includes(char);
}

function checkChars(text: string, span: Span): string {
  if (text.includes('\0')) throw new EggexError('an ERE cannot hold a NUL byte', span);
  if (isValidUtf8(text)) return text;
  throw new EggexError('an ERE cannot hold a byte that is not UTF-8; write \\u{...}', span);
}

class Translator<Converter> {
  constructor(
    private readonly root: Eggex,
    private readonly scope: EggexScope<Converter>,
  ) {}

  piece(node: Re): Piece<Converter> {
    switch (node.kind) {
      case 're-primitive':
        return this.atom(primitives[node.name]);
      case 're-chars':
        return this.chars(node.text, node);
      case 're-class':
        return this.atom(`[${node.negated ? '^' : ''}${classMembers(node)}]`);
      case 're-set':
        return this.atom(this.set(node));
      case 're-splice':
        return this.splice(node.variable);
      case 're-repeat':
        return this.repeat(node);
      case 're-sequence':
        return this.list(node.items, 'sequence');
      case 're-choice':
        return this.list(node.items, 'choice');
      case 're-group':
        return this.group(this.piece(node.inner), { name: null, convert: null, hidden: false });
      case 're-capture': {
        const convert = node.convert && this.scope.converter(node.convert);
        return this.group(this.piece(node.inner), { name: node.name, convert, hidden: false });
      }
    }
  }

  private atom(ere: string): Piece<Converter> {
    return { ere, shape: 'atom', groups: [] };
  }

  private chars(text: string, span: Span): Piece<Converter> {
    const ere = checkChars(text, span).replace(/[\\?*+{}^$.()|[\]]/g, '\\$&');
    return { ere, shape: countChars(text) === 1 ? 'atom' : 'sequence', groups: [] };
  }

  private group(inner: Piece<Converter>, group: EggexGroup<Converter>): Piece<Converter> {
    return { ere: `(${inner.ere})`, shape: 'atom', groups: [group, ...inner.groups] };
  }

  private together(inner: Piece<Converter>): Piece<Converter> {
    return this.group(inner, { name: null, convert: null, hidden: true });
  }

  private splice(name: Name): Piece<Converter> {
    const value = this.scope.splice(name);
    if (typeof value === 'string') return this.chars(value, name);
    if (value.ignoreCase !== this.root.ignoreCase || value.newline !== this.root.newline) {
      throw new EggexError('a spliced eggex must have the same flags as this one', name);
    }
    return { ere: value.ere, shape: value.shape, groups: value.groups ?? [] };
  }

  private repeat({ operand, op }: ReRepeat): Piece<Converter> {
    let inner = this.piece(operand);
    if (inner.shape !== 'atom') {
      const isSplicedEggex =
        operand.kind === 're-splice' && typeof this.scope.splice(operand.variable) !== 'string';
      if (!isSplicedEggex && operand.kind !== 're-repeat') {
        throw new EggexError('put ( ) around a string of several characters to repeat it', operand);
      }
      inner = this.together(inner);
    }
    return { ere: inner.ere + op, shape: 'sequence', groups: inner.groups };
  }

  private list(items: Re[], shape: Shape): Piece<Converter> {
    if (items.length === 1) return this.piece(items[0]);
    const pieces = items
      .map((item) => this.piece(item))
      .map((item) =>
        shape === 'sequence' && item.shape === 'choice' ? this.together(item) : item,
      );
    const ere = pieces.map((item) => item.ere).join(shape === 'choice' ? '|' : '');
    return { ere, shape, groups: pieces.flatMap((item) => item.groups) };
  }

  private member(member: ReSet['members'][number], operators: Set<string>): string {
    if (member.kind === 're-class') {
      if (member.negated) throw new EggexError('an ERE cannot negate a class within a set', member);
      return classMembers(member);
    }
    if (member.kind === 're-range') {
      const spell = member.isBytes ? String.fromCharCode : encodeChar;
      // An operator cannot be the end of a range, so it is taken off and listed apart.
      let { low, high } = member;
      for (; low <= high && isSetOperator(spell(low)); low++) operators.add(spell(low));
      for (; low <= high && isSetOperator(spell(high)); high--) operators.add(spell(high));
      const isUsedUp = low > high && member.low <= member.high;
      return isUsedUp ? '' : checkChars(`${spell(low)}-${spell(high)}`, member);
    }
    const text = member.kind === 're-chars' ? member.text : this.scope.splice(member.variable);
    if (typeof text !== 'string') throw new EggexError('only a Str can be spliced here', member);
    checkChars(text, member);
    let plain = '';
    for (let at = 0; at < text.length;) {
      const char = text.slice(at, (at += charLength(text, at)));
      if (isSetOperator(char)) operators.add(char);
      else plain += char;
    }
    return plain;
  }

  /** A bracket expression has no escapes: its operators are literal only in certain places. */
  private set(node: ReSet): string {
    const operators = new Set<string>();
    const plain = node.members.map((member) => this.member(member, operators)).join('');
    const spell = (char: string, text = char): string => (operators.has(char) ? text : '');
    // Before `:`, `.` or `=`, a `[` would open a class.
    const head = spell(']') + plain + spell('[') + spell('\\', '\\\\');
    if (head === '' && operators.size === 0) throw new EggexError('this set has no members', node);
    if (node.negated) return `[^${head}${spell('^')}${spell('-')}]`;
    if (head !== '' || !operators.has('^')) return `[${head}${spell('^')}${spell('-')}]`;
    return operators.has('-') ? '[-^]' : '\\^';
  }
}

export function translateEggex<Converter>(
  node: Eggex,
  scope: EggexScope<Converter>,
): Translation<Converter> {
  const { ignoreCase, newline } = node;
  return { ...new Translator(node, scope).piece(node.pattern), ignoreCase, newline };
}
