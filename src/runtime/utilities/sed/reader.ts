import { bracketEnd } from '../../../lang/pattern/ere-dialects.ts';
import { fatal } from '../io.ts';
import { decodeBytes } from './escapes.ts';

/** The text of a script, and the reading of its smallest pieces. */
export class ScriptReader {
  at = 0;

  constructor(
    readonly text: string,
    readonly doubt: () => void,
  ) {}

  fail(message: string): never {
    const read = this.text.slice(0, this.at).replace(/\n$/, '');
    const column = read.length - read.lastIndexOf('\n') - 1;
    return fatal(`script line ${read.split('\n').length}, char ${column}: ${message}`);
  }

  /** Empty at the end. */
  peek(): string {
    return this.at < this.text.length ? this.text[this.at] : '';
  }

  next(): string {
    return this.at < this.text.length ? this.text[this.at++] : '';
  }

  take(char: string): boolean {
    if (this.peek() !== char) return false;
    this.at++;
    return true;
  }

  skip(chars: string): void {
    for (; this.at < this.text.length && chars.includes(this.text[this.at]); this.at++) {
      if (this.text[this.at] === '\r') this.doubt();
    }
  }

  skipBlanks(): void {
    this.skip(' \t\r');
  }

  /** Reads up to the first of some characters, which it leaves. */
  until(stops: string): string {
    const start = this.at;
    while (this.at < this.text.length && !stops.includes(this.text[this.at])) this.at++;
    return this.text.slice(start, this.at);
  }

  /** -1 if no digit comes next. */
  number(): number {
    const start = this.at;
    this.skip('0123456789');
    if (this.at - start > 9) this.doubt();
    return this.at === start ? -1 : Number(this.text.slice(start, this.at));
  }

  endOfCommand(): void {
    this.skipBlanks();
    if (!'\n;}#'.includes(this.peek())) this.fail('extra characters after command');
  }

  delimiter(): string {
    const delimiter = this.next();
    if (delimiter === '' || delimiter === '\n' || delimiter === '\\' || delimiter > '\x7f')
      this.fail('expected a delimiter');
    return delimiter;
  }

  /** Reads through the next `delimiter` that has no backslash, and drops the backslashes of the others. */
  delimited(delimiter: string, isRegex: boolean, what: string): string {
    const { text } = this;
    let result = '';
    for (let char = this.next(); char !== delimiter; char = this.next()) {
      if (char === '' || char === '\n') this.fail(`unterminated ${what}`);
      if (char === '[' && isRegex) {
        const end = bracketEnd(text, this.at - 1);
        const bracket = text.slice(this.at - 1, end);
        if (end < 0 || bracket.includes('\n')) this.fail(`unterminated ${what}`);
        result += bracket;
        this.at = end;
      } else if (char !== '\\') result += char;
      else if (this.take(delimiter)) {
        if (!'/,:;%#@!=~_-'.includes(delimiter)) this.doubt();
        result += !isRegex && delimiter === '&' ? '\\&' : delimiter;
      } else result += this.take('\n') ? '\n' : char + this.next();
    }
    return result;
  }

  /** The text of `a`, `i` or `c`, with its final newline. */
  addedText(): string {
    this.skipBlanks();
    if (this.peek() === '') this.fail("expected \\ after 'a', 'c' or 'i'");
    const hasBackslash = this.take('\\');
    const start = this.at;
    this.skipBlanks();
    const startsBelow = hasBackslash && this.take('\n');
    if (!startsBelow) this.at = start;
    if (this.peek() === '' || this.peek() === '\n' || (hasBackslash && !startsBelow)) this.doubt();
    if (this.peek() === '') return '';
    let raw = this.until('\\\n');
    while (this.take('\\')) raw += `\\${this.next()}${this.until('\\\n')}`;
    if (/\\[^\\\n]|\\$/.test(raw.replaceAll('\\\\', ''))) this.doubt();
    return `${decodeBytes(raw, this.doubt, (char) => char)}\n`;
  }
}
