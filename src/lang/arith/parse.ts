import { type Message, prefixed, quoting } from '../text/message.ts';
import {
  ArithError,
  firstHole,
  type ArithNode,
  type ArithVariable,
  type BinaryOp,
} from './nodes.ts';
import { parseConstant } from './number.ts';

const levels = [
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '>', '<=', '>='],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
  ['**'],
];
const precedence = new Map(
  levels.flatMap((ops, level) => ops.map((op) => [op, level + 1] as const)),
);
const assignments = new Set(['=', '+=', '-=', '*=', '/=', '%=', '<<=', '>>=', '&=', '|=', '^=']);
const deepest = 1000;

function isLetter(code: number): boolean {
  return code === 95 || (code < 128 && (code | 32) >= 97 && (code | 32) <= 122);
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** The index of the `]` that closes the `[` at `open`, or -1. */
export function closingBracket(text: string, open: number): number {
  let depth = 0;
  for (let i = open; i < text.length; i++) {
    const char = text[i];
    if (char === '\\') i++;
    else if (char === "'" || char === '"') i = Math.max(i, text.indexOf(char, i + 1));
    else if (char === '[') depth++;
    else if (char === ']' && --depth === 0) return i;
  }
  return -1;
}

/** Precedence climbing over the text, which has already been expanded. */
class ArithParser {
  private at = 0;
  private depth = 0;

  constructor(private readonly text: string) {}

  whole(): ArithNode {
    if (this.skipBlanks() === this.text.length) return { kind: 'number', value: 0 };
    const node = this.sequence();
    if (this.skipBlanks() === this.text.length) return node;
    const startsToken = /[-+*/%<>=!&|^~?:,()\w]/.test(this.text[this.at]);
    const message = 'syntax error in expression';
    const bashMessage = startsToken ? message : 'syntax error: invalid arithmetic operator';
    return this.fail({ message, bashMessage });
  }

  private sequence(): ArithNode {
    let left = this.assignment();
    while (this.accept(',')) left = { kind: 'sequence', op: ',', left, right: this.assignment() };
    return left;
  }

  private assignment(): ArithNode {
    const target = this.choice();
    const operator = this.peekOperator();
    if (!assignments.has(operator)) return target;
    if (target.kind !== 'variable') this.fail('attempted assignment to non-variable');
    this.at += operator.length;
    const op = operator === '=' ? null : (operator.slice(0, -1) as BinaryOp);
    return { kind: 'assign', op, target, value: this.assignment() };
  }

  private choice(): ArithNode {
    const test = this.binary(1);
    if (!this.accept('?')) return test;
    const ifTrue = this.sequence();
    if (!this.accept(':')) this.fail(quoting`':' expected for conditional expression`);
    return { kind: 'choice', test, ifTrue, ifFalse: this.choice() };
  }

  private binary(lowest: number): ArithNode {
    let left = this.unary();
    for (;;) {
      const op = this.peekOperator();
      const level = precedence.get(op) ?? 0;
      if (level < lowest) return left;
      this.at += op.length;
      const right = this.binary(op === '**' ? level : level + 1);
      left =
        op === '&&' || op === '||'
          ? { kind: 'sequence', op, left, right }
          : { kind: 'binary', op: op as BinaryOp, left, right };
    }
  }

  private unary(): ArithNode {
    if (++this.depth > deepest) this.fail('expression is nested too deeply');
    const node = this.prefixed();
    this.depth--;
    return node;
  }

  private prefixed(): ArithNode {
    const start = this.skipBlanks();
    const op = this.text[start];
    if (op !== '+' && op !== '-' && op !== '!' && op !== '~') return this.operand();
    const by = this.step();
    if (by !== null && isLetter(this.text.charCodeAt(this.skipBlanks()))) {
      return { kind: 'step', by, prefix: true, target: this.variable() };
    }
    // Before anything but a name, `--` is two signs.
    this.at = start + 1;
    const operand = this.unary();
    if (op !== '+') return { kind: 'unary', op, operand };
    return { kind: 'binary', op, left: { kind: 'number', value: 0 }, right: operand };
  }

  private operand(): ArithNode {
    const code = this.text.charCodeAt(this.at);
    if (code >= firstHole) {
      this.at++;
      return { kind: 'hole', index: code - firstHole };
    }
    if (isDigit(code)) return { kind: 'number', value: parseConstant(this.token(true)) };
    if (isLetter(code)) {
      const target = this.variable();
      const by = this.step();
      return by === null ? target : { kind: 'step', by, prefix: false, target };
    }
    if (!this.accept('(')) this.fail('syntax error: operand expected');
    const inner = this.sequence();
    if (!this.accept(')')) this.fail(quoting`missing ')'`);
    // The parentheses keep `(a) = 1` from being an assignment.
    return inner.kind === 'variable' && assignments.has(this.peekOperator())
      ? this.fail('attempted assignment to non-variable')
      : inner;
  }

  private variable(): ArithVariable {
    const name = this.token(false);
    if (this.text[this.at] !== '[') return { kind: 'variable', name, subscript: null };
    const close = closingBracket(this.text, this.at);
    if (close < 0) this.fail('bad array subscript');
    const subscript = this.text.slice(this.at + 1, close);
    this.at = close + 1;
    return { kind: 'variable', name, subscript };
  }

  private token(isNumber: boolean): string {
    const start = this.at;
    for (; this.at < this.text.length; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (!isLetter(code) && !isDigit(code) && !(isNumber && (code === 35 || code === 64))) break;
    }
    return this.text.slice(start, this.at);
  }

  private step(): 1 | -1 | null {
    return this.accept('++') ? 1 : this.accept('--') ? -1 : null;
  }

  private peekOperator(): string {
    const start = this.skipBlanks();
    for (let length = 3; length > 0; length--) {
      const op = this.text.slice(start, start + length);
      if (precedence.has(op) || assignments.has(op)) return op;
    }
    return '';
  }

  private accept(token: string): boolean {
    const found = this.text.startsWith(token, this.skipBlanks());
    if (found) this.at += token.length;
    return found;
  }

  private skipBlanks(): number {
    const { text } = this;
    while (this.at < text.length && ' \t\n\r'.includes(text[this.at])) this.at++;
    return this.at;
  }

  private fail(problem: string | Message): never {
    const shown = (text: string): string =>
      text
        .trim()
        .replace(/[^\0-\xff]/g, '...')
        .slice(0, 200);
    const rest = shown(this.text.slice(this.at));
    const { message, bashMessage } = prefixed(`${shown(this.text)}: `, problem);
    // At the end of the text, bash names the token before it.
    const token = rest || (/(\w+|[^\w\s]+)$/.exec(shown(this.text))?.[0] ?? '');
    throw new ArithError({
      message: rest === '' ? message : `${message} (at "${rest}")`,
      bashMessage: `${bashMessage} (error token is "${token}")`,
    });
  }
}

export function parseArithmetic(text: string): ArithNode {
  return new ArithParser(text).whole();
}
