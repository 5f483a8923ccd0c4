import { quoting } from '../../../lang/text/message.ts';
import {
  fileComparisons,
  integerComparisons,
  unaryTests,
} from '../../interpreter/commands/test-operators.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { fail } from '../../value/errors.ts';
import { type Int, parseDecimal } from '../../value/int.ts';
import { builtin } from '../builtin.ts';
import defer * as inlining from './inlining.ts';

const longSpellings = new Map([
  ['--dir', '-d'],
  ['--exists', '-e'],
  ['--file', '-f'],
  ['--symlink', '-L'],
]);

const stringComparisons = new Map<string, (a: string, b: string) => boolean>([
  ['=', (a, b) => a === b],
  ['==', (a, b) => a === b],
  ['!=', (a, b) => a !== b],
  ['<', (a, b) => a < b],
  ['>', (a, b) => a > b],
]);

function integer(text: string): Int {
  return parseDecimal(text) ?? fail(`${text}: integer expression expected`, 2);
}

/** Gives undefined if `op` is not a binary operator. */
function compare(left: string, op: string, right: string): boolean | undefined {
  const ofText = stringComparisons.get(op) ?? fileComparisons.get(op);
  return ofText?.(left, right) ?? integerComparisons.get(op)?.(integer(left), integer(right));
}

/** POSIX decides by the number of arguments; only beyond four is there a grammar. */
class Expression {
  private at = 0;

  constructor(
    private readonly shell: Shell,
    private readonly args: string[],
    private readonly end: number,
  ) {}

  evaluate(): boolean {
    const value = this.counted(this.end);
    if (this.at < this.end) fail('too many arguments', 2);
    return value;
  }

  private counted(count: number): boolean {
    if (count > 4) return this.or();
    const { args, at } = this;
    const [first, second] = [args[at], args[at + 1]];
    if (count <= 1) return count === 1 && args[this.at++] !== '';
    if (count === 3) {
      const third = args[at + 2];
      let value = compare(first, second, third);
      if (second === '-a') value = first !== '' && third !== '';
      if (second === '-o') value = first !== '' || third !== '';
      if (value !== undefined) {
        this.at += 3;
        return value;
      }
    }
    if (first === '!') {
      this.at++;
      return !this.counted(count - 1);
    }
    if (count === 2) return this.unary() ?? fail(`${first}: unary operator expected`, 2);
    if (first === '(' && args[at + count - 1] === ')') {
      this.at++;
      const value = this.counted(count - 2);
      this.at++;
      return value;
    }
    return count === 3 ? fail(`${second}: binary operator expected`, 2) : this.or();
  }

  private or(): boolean {
    let value = this.and();
    while (this.accept('-o')) value = this.and() || value;
    return value;
  }

  private and(): boolean {
    let value = this.term();
    while (this.accept('-a')) value = this.term() && value;
    return value;
  }

  private term(): boolean {
    const { args, at, end } = this;
    if (at >= end) fail('argument expected', 2);
    if (this.accept('!')) return !this.term();
    if (this.accept('(')) {
      const value = this.or();
      return this.accept(')') ? value : fail(quoting`')' expected`, 2);
    }
    const compared = at + 3 <= end ? compare(args[at], args[at + 1], args[at + 2]) : undefined;
    if (compared !== undefined) {
      this.at += 3;
      return compared;
    }
    return (at + 2 <= end ? this.unary() : undefined) ?? args[this.at++] !== '';
  }

  private unary(): boolean | undefined {
    const { shell, args, at } = this;
    const [op, operand] = [args[at], args[at + 1]];
    const isOils = shell.dialect !== 'bash';
    let value = unaryTests.get((isOils && longSpellings.get(op)) || op)?.(operand, shell);
    if (isOils && (op === '--true' || op === '--false')) value = operand === op.slice(2);
    if (value !== undefined) this.at += 2;
    return value;
  }

  private accept(token: string): boolean {
    const found = this.at < this.end && this.args[this.at] === token;
    if (found) this.at++;
    return found;
  }
}

export const test = builtin({
  operands: 'EXPRESSION',
  raw: true,
  undoable: true,
  inline: (a, words) => inlining.test(a, words),
  run({ shell, args }) {
    if (shell.options.simple_test_builtin && (args.length < 2 || args.length > 3)) {
      fail('simple_test_builtin asks for two or three arguments', 2);
    }
    return new Expression(shell, args, args.length).evaluate() ? 0 : 1;
  },
});

export const bracket = builtin({
  operands: 'EXPRESSION ]',
  raw: true,
  undoable: true,
  inline: (a, words) => inlining.bracket(a, words),
  run({ shell, args }) {
    if (shell.options.simple_test_builtin) fail("simple_test_builtin asks for 'test' instead", 2);
    if (args[args.length - 1] !== ']') fail(quoting`missing ']'`, 2);
    return new Expression(shell, args, args.length - 1).evaluate() ? 0 : 1;
  },
});
