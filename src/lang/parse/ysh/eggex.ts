import type { Eggex, Re, ReAnchor, ReChars, ReClass, ReSet, ReSplice } from '../../syntax/eggex.ts';
import { codePointAt, countChars } from '../../text/utf8.ts';
import { readAnsiQuoted } from '../quotes.ts';
import { acceptString, readCharLiteral } from './strings.ts';
import type { Tokens } from './tokens.ts';

const classNames = new Map([
  ...'alnum alpha blank cntrl digit graph lower print punct space upper xdigit word'
    .split(' ')
    .map((name) => [name, name] as const),
  ['d', 'digit'],
  ['s', 'space'],
  ['w', 'word'],
]);

const primitives = new Map<string, ReAnchor['name']>([
  ['%word_start', 'word-start'],
  ['%word_end', 'word-end'],
  ['^', 'start'],
  ['%start', 'start'],
  ['$', 'end'],
  ['%end', 'end'],
  ['.', 'dot'],
  ['dot', 'dot'],
]);

const flags = new Map<string, 'ignoreCase' | 'newline'>([
  ['i', 'ignoreCase'],
  ['reg_icase', 'ignoreCase'],
  ['reg_newline', 'newline'],
]);

/** `/ pattern ; flags ; preference /`, or the same between `///`. */
export function parseEggex(t: Tokens): Eggex {
  const { start } = t;
  const slashes = t.sees('///') ? '///' : '/';
  const set = { ignoreCase: false, newline: false };
  const pattern = t.enclosed(slashes, slashes, () => {
    const choice = parseChoice(t);
    const unknown = t.accept(';') ? parseFlags(t, set) : null;
    const dialect = t.accept(';') && t.seesName() ? t.name('constant').name : 'ERE';
    // Flags that are meant for another engine are its business.
    if (unknown !== null && dialect.toUpperCase() === 'ERE') throw unknown;
    return choice;
  });
  t.s.mark('regex', start);
  return { kind: 'eggex', start, end: t.end, pattern, ...set };
}

/** Gives the error for the first flag that an ERE does not have. */
function parseFlags(t: Tokens, set: Pick<Eggex, 'ignoreCase' | 'newline'>): Error | null {
  let unknown: Error | null = null;
  while (t.seesName() || t.peek() === '!') {
    const isOn = !t.accept('!');
    const { name, start } = t.name('constant');
    const flag = flags.get(name);
    if (flag !== undefined) set[flag] = isOn;
    else
      unknown ??= t.s.error(
        `unknown flag '${name}'`,
        start,
        'the flags are reg_icase and reg_newline',
      );
  }
  return unknown;
}

function parseChoice(t: Tokens): Re {
  const { start } = t;
  const items = [parseSequence(t)];
  while (t.accept('|') || t.accept('or')) items.push(parseSequence(t));
  return items.length === 1 ? items[0] : { kind: 're-choice', start, end: t.end, items };
}

function parseSequence(t: Tokens): Re {
  const { start } = t;
  const items = [parseRepeat(t)];
  while (!/^([/;|)>:]|or$|as$|$)/.test(t.peek())) items.push(parseRepeat(t));
  return items.length === 1 ? items[0] : { kind: 're-sequence', start, end: t.end, items };
}

function parseRepeat(t: Tokens): Re {
  const { start } = t;
  const operand = parseItem(t);
  const next = t.peek()[0];
  if (next !== '*' && next !== '+' && next !== '?' && next !== '{') return operand;
  const op = next === '{' ? `{${t.enclosed('{', '}', () => parseCounts(t))}}` : t.take(next);
  return { kind: 're-repeat', start, end: t.end, operand, op };
}

function parseCounts(t: Tokens): string {
  const count = (): string => (/^\d+$/.test(t.peek()) ? t.take(t.peek(), 'number') : '');
  const counts = count() + (t.accept(',') ? `,${count()}` : '');
  if (counts === '' || counts === ',') throw t.unexpected('a count');
  return counts;
}

function parseItem(t: Tokens): Re {
  const { s, start } = t;
  const chars = acceptChars(t);
  if (chars !== null) return chars;
  const spelling = s.match(/%?\w+|[^]/y) ?? '';
  const primitive = primitives.get(spelling);
  if (primitive !== undefined) {
    t.take(spelling, 'constant');
    return { kind: 're-primitive', start, end: t.end, name: primitive };
  }
  if (spelling === '(') {
    const inner = t.enclosed('(', ')', () => parseChoice(t));
    return { kind: 're-group', start, end: t.end, inner };
  }
  if (spelling === '<') return parseCapture(t);
  if (/^[@A-Z]/.test(spelling)) return parseSplice(t);
  const negated = t.accept('!');
  if (t.peek() === '[') return parseSet(t, start, negated);
  if (!t.seesName()) throw t.unexpected('a pattern');
  return parseClass(t, start, negated);
}

function acceptChars(t: Tokens): ReChars | null {
  const { s, start } = t;
  let string = t.sees('\\') ? readCharLiteral(s) : acceptString(s, 'expression');
  if (string === null && s.sees("$'")) string = readAnsiQuoted(s, s.pos++);
  if (string === null) return null;
  if (string.kind === 'double-quoted') {
    throw s.error('an eggex cannot hold double quotes', start, "write '...', or splice with @name");
  }
  return t.passed({ kind: 're-chars', start, end: s.pos, text: string.text });
}

function parseSplice(t: Tokens): ReSplice {
  const { start } = t;
  t.accept('@');
  const variable = t.name();
  return { kind: 're-splice', start, end: t.end, variable };
}

function parseClass(t: Tokens, start: number, negated: boolean): ReClass {
  const written = t.name('type').name;
  const name = classNames.get(written);
  if (name === undefined) {
    const hint = `write '${written}' for the text, or @${written} for a variable`;
    throw t.s.error(`'${written}' is not a character class`, start, hint);
  }
  return { kind: 're-class', start, end: t.end, name, negated };
}

function parseCapture(t: Tokens): Re {
  const { start } = t;
  const capture = t.enclosed('<', '>', () => {
    t.expect('capture');
    const inner = parseChoice(t);
    const name = t.accept('as') ? t.word('property').name : null;
    return { inner, name, convert: t.accept(':') ? t.name('function') : null };
  });
  return { kind: 're-capture', start, end: t.end, ...capture };
}

function parseSet(t: Tokens, start: number, negated: boolean): ReSet {
  const members: ReSet['members'] = [];
  t.enclosed('[', ']', () => {
    do members.push(parseMember(t));
    while (t.peek() !== ']');
  });
  return { kind: 're-set', start, end: t.end, negated, members };
}

function parseMember(t: Tokens): ReSet['members'][number] {
  const { s, start } = t;
  if (t.peek() === '@') return parseSplice(t);
  const isBytes = s.match(/\\[xy]|b'/y) !== null;
  const low = acceptSetChars(t);
  if (low === null) {
    const negated = t.accept('!');
    if (t.peek().length > 1 && t.seesName()) return parseClass(t, start, negated);
    throw t.unexpected(negated ? 'a class such as digit' : 'a class, a range or a quoted string');
  }
  if (!t.accept('-')) return low;
  const high = acceptSetChars(t);
  if (high === null) throw t.unexpected('one character');
  const bound = ({ text }: ReChars): number => {
    if (countChars(text) !== 1) throw s.error('a range needs one character at each end', start);
    return text.length === 1 ? text.charCodeAt(0) : codePointAt(text, 0);
  };
  return { kind: 're-range', start, end: t.end, low: bound(low), high: bound(high), isBytes };
}

/** In a set, a lone letter or digit stands for itself. */
function acceptSetChars(t: Tokens): ReChars | null {
  const { start } = t;
  const chars = acceptChars(t);
  if (chars !== null || !/^\w$/.test(t.peek())) return chars;
  const text = t.take(t.peek(), 'string');
  return { kind: 're-chars', start, end: t.end, text };
}
