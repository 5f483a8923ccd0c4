import { isAscii } from '../../../lang/text/primitives.ts';
import { countChars, skipChars } from '../../../lang/text/utf8.ts';
import { fatal, type Io, usage } from '../io.ts';
import { quote } from '../quoting.ts';
import { basicStyle, compileRegex } from '../regex.ts';
import { utility } from '../utility.ts';

const levels = [
  ['|'],
  ['&'],
  ['<', '<=', '=', '==', '!=', '>=', '>'],
  ['+', '-'],
  ['*', '/', '%'],
  [':'],
];

const isInteger = (text: string): boolean => /^-?\d+$/.test(text);
const isNull = (text: string): boolean => /^(-?0+)?$/.test(text);

function calculate(operator: string, left: string, right: string): bigint {
  if (!isInteger(left) || !isInteger(right)) fatal('non-integer argument');
  const [a, b] = [BigInt(left), BigInt(right)];
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  if (b === 0n) fatal('division by zero');
  return operator === '/' ? a / b : a % b;
}

/** Parses and evaluates at once. A part that is not `live` is only parsed. */
class Evaluator {
  private at = 0;

  constructor(
    private readonly io: Io,
    private readonly args: readonly string[],
  ) {}

  all(): string {
    const value = this.binary(0, true);
    if (this.at < this.args.length)
      fatal(`syntax error: unexpected argument ${quote(this.args[this.at])}`);
    return value;
  }

  private binary(level: number, live: boolean): string {
    if (level === levels.length) return this.primary(live);
    let left = this.binary(level + 1, live);
    while (this.at < this.args.length && levels[level].includes(this.args[this.at])) {
      const operator = this.args[this.at++];
      const isDecided = operator === '|' ? !isNull(left) : operator === '&' && isNull(left);
      const right = this.binary(level + 1, live && !isDecided);
      if (live) left = this.apply(operator, left, right);
    }
    return left;
  }

  private apply(operator: string, left: string, right: string): string {
    if (operator === '|') return !isNull(left) ? left : isNull(right) ? '0' : right;
    if (operator === '&') return isNull(left) || isNull(right) ? '0' : left;
    if (operator === ':') return this.match(left, right);
    if (!levels[2].includes(operator)) return String(calculate(operator, left, right));
    const areNumbers = isInteger(left) && isInteger(right);
    const asksOrder = operator[0] === '<' || operator[0] === '>';
    if (!areNumbers && (asksOrder || !isAscii(left + right))) this.io.dependOn('LC_COLLATE');
    const [a, b] = areNumbers ? [BigInt(left), BigInt(right)] : [left, right];
    const relation = a < b ? '<' : a > b ? '>' : '=';
    return (operator === '!=' ? relation !== '=' : operator.includes(relation)) ? '1' : '0';
  }

  private match(text: string, pattern: string): string {
    const regex = compileRegex(this.io, [pattern], { ...basicStyle, whole: 'start' });
    regex.vet(this.io, text);
    // Some versions let these anchors match at a line break.
    if (text.includes('\n') && (pattern.includes('$') || pattern.includes('^')))
      this.io.host.doubt();
    const { search } = regex;
    const isFound = search.find(text, 0);
    if (search.groups > 0) return isFound ? search.group(1) : '';
    return isFound ? String(this.length(search.group(0))) : '0';
  }

  private length(text: string): number {
    if (!isAscii(text)) this.io.host.doubt();
    return this.io.isUtf8() ? countChars(text) : text.length;
  }

  private skip(text: string, from: number, count: number): number {
    return this.length(text) < text.length
      ? skipChars(text, from, count)
      : Math.min(from + count, text.length);
  }

  private next(): string {
    return (
      this.args.at(this.at++) ??
      fatal(`syntax error: missing argument after ${quote(this.args[this.args.length - 1])}`)
    );
  }

  private primary(live: boolean): string {
    const word = this.next();
    switch (word) {
      case '+':
        return this.next();
      case ')':
        return fatal("syntax error: unexpected ')'");
      case '(': {
        const value = this.binary(0, live);
        return this.args.at(this.at++) === ')' ? value : fatal("syntax error: expecting ')'");
      }
      case 'length':
        return String(this.length(this.primary(live)));
      case 'match': {
        const [text, pattern] = [this.primary(live), this.primary(live)];
        return live ? this.match(text, pattern) : text;
      }
      case 'index':
        return this.index(this.primary(live), this.primary(live));
      case 'substr':
        return this.substring(this.primary(live), this.primary(live), this.primary(live));
      default:
        return word;
    }
  }

  private index(text: string, wanted: string): string {
    const step = (at: number): number => (text[at] < '\x80' ? at + 1 : this.skip(text, at, 1));
    for (let at = 0, count = 1; at < text.length; at = step(at), count++) {
      if (wanted.includes(text.slice(at, step(at)))) return String(count);
    }
    return '0';
  }

  private substring(text: string, position: string, count: string): string {
    if (![position, count].every((each) => isInteger(each) && Number(each) > 0)) return '';
    if (position.length > 15 || count.length > 15) this.io.host.doubt();
    const start = this.skip(text, 0, Number(position) - 1);
    return text.slice(start, this.skip(text, start, Number(count)));
  }
}

export const expr = utility({
  summary: 'Print the value of an expression; fail if it is empty or 0.',
  operands: 'EXPRESSION',
  flags: {},
  notes: `From the loosest to the tightest: |, &, < <= = != >= >, + -, * / %, TEXT : REGEX.
Also ( ), + WORD, length TEXT, index TEXT CHARS, substr TEXT START LENGTH and match TEXT REGEX.`,
  flagsAre: 'none',
  errorStatus: 2,
  writeErrorStatus: 3,
  standsInWith: [],
  run(io, { operands }) {
    const args = operands[0] === '--' ? operands.slice(1) : operands;
    if (args.length === 0) usage('missing operand');
    if (args.length === 1 && args[0].startsWith('--')) io.host.doubt();
    const value = new Evaluator(io, args).all();
    io.print(`${value}\n`);
    io.status = isNull(value) ? 1 : 0;
  },
});
