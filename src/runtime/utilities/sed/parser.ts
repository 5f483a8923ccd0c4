import { lengthAt } from '../../../lang/pattern/char-set.ts';
import { isAscii } from '../../../lang/text/primitives.ts';
import { Fatal, fatal, type Io } from '../io.ts';
import { compileRegex, type Regex } from '../regex.ts';
import { type Address, Command, Substitution } from './commands.ts';
import { decodeBytes, parseReplacement } from './escapes.ts';
import { ScriptReader } from './reader.ts';

class Parser extends ScriptReader {
  readonly commands: Command[] = [];
  private readonly openBlocks: Command[] = [];
  private readonly labels = new Map<string, number>();

  constructor(
    private readonly io: Io,
    text: string,
    private readonly extended: boolean,
  ) {
    super(text, () => io.host.doubt());
  }

  script(): Command[] {
    for (this.skip(' \t\r\n;'); this.peek() !== ''; this.skip(' \t\r\n;')) this.command();
    if (this.openBlocks.length > 0) this.fail("unmatched '{'");
    for (const command of this.commands) {
      if (!'btT'.includes(command.letter)) continue;
      const target = command.text === '' ? this.commands.length : this.labels.get(command.text);
      command.target = target ?? fatal(`can't find label for jump to '${command.text}'`);
    }
    return this.commands;
  }

  private command(): void {
    const command = new Command();
    this.addresses(command);
    command.isNegated = this.take('!');
    this.skipBlanks();
    command.letter = this.next();
    if (command.letter === '' || command.letter === '\n') this.fail('missing command');
    if ('#:}'.includes(command.letter)) return this.marker(command);
    this.commands.push(command);
    this.operands(command);
  }

  /** A comment, a label or the end of a block, none of which is run. */
  private marker({ letter, from, isNegated }: Command): void {
    if (from !== null || isNegated) this.fail(`'${letter}' doesn't want any addresses`);
    if (letter === '#') this.until('\n');
    else if (letter === ':') {
      const label = this.label() || this.fail('":" lacks a label');
      if (this.labels.has(label)) this.doubt();
      this.labels.set(label, this.commands.length);
    } else {
      const block = this.openBlocks.pop() ?? this.fail("unexpected '}'");
      block.target = this.commands.length;
      this.endOfCommand();
    }
  }

  private operands(command: Command): void {
    const { letter } = command;
    if (letter === '{') this.openBlocks.push(command);
    else if (letter === 's') this.substitution(command);
    else if (letter === 'y') command.translation = this.translation();
    else if ('aic'.includes(letter)) command.text = this.addedText();
    else if ('btTv'.includes(letter)) command.text = this.label();
    else if ('rRwW'.includes(letter)) command.text = this.fileName();
    else if ('qQl'.includes(letter)) {
      if (command.to !== null && letter !== 'l') this.fail('command only uses one address');
      this.skipBlanks();
      command.number = this.number();
      this.endOfCommand();
    } else if ('=dDFgGhHnNpPxz'.includes(letter)) this.endOfCommand();
    else this.fail(`unknown command: '${letter}'`);
    if ('RwWlvF'.includes(letter)) this.doubt();
  }

  private label(): string {
    this.skipBlanks();
    const label = this.until(' \t\r\n;}#');
    this.skipBlanks();
    // Versions differ on where such a label ends.
    if (!'\n;'.includes(this.peek())) this.doubt();
    return label;
  }

  private fileName(): string {
    this.skipBlanks();
    return this.until('\n') || this.fail('missing filename in r/R/w/W commands');
  }

  private addresses(command: Command): void {
    const from = this.address();
    if (from === null) return;
    if (from.kind === 'after' || from.kind === 'multiple')
      this.fail('invalid usage of +N or ~N as first address');
    command.from = from;
    this.skipBlanks();
    if (this.take(',')) {
      this.skipBlanks();
      command.to = this.address() ?? this.fail("unexpected ','");
      this.skipBlanks();
    }
    if (from.kind !== 'line' || from.line > 0) return;
    if (command.to?.kind !== 'match') this.fail('invalid usage of line address 0');
    command.resetRange();
  }

  private address(): Address | null {
    if (this.take('$')) return { kind: 'last' };
    const char = this.peek();
    if (this.take('+') || this.take('~')) {
      this.doubt();
      const count = this.number();
      return count < 0
        ? this.fail('expected a number')
        : { kind: char === '+' ? 'after' : 'multiple', count };
    }
    if (this.take('/') || this.take('\\')) {
      const pattern = this.delimited(char === '/' ? char : this.delimiter(), true, 'address regex');
      const start = this.at;
      this.skip('IM ');
      return { kind: 'match', regex: this.regex(pattern, this.text.slice(start, this.at)) };
    }
    const line = this.number();
    if (line < 0) return null;
    if (!this.take('~')) return { kind: 'line', line };
    this.doubt();
    const step = this.number();
    return step > 0 ? { kind: 'step', first: line, step } : { kind: 'line', line };
  }

  private regex(text: string, modifiers: string): Regex | null {
    const ignoreCase = modifiers.includes('I');
    const multiline = modifiers.includes('M');
    if (text === '')
      return ignoreCase || multiline ? this.fail('cannot specify modifiers on empty regexp') : null;
    if (multiline) this.doubt();
    const pattern = decodeBytes(text, this.doubt, (char) => `\\${char}`);
    try {
      return compileRegex(this.io, [pattern], {
        syntax: this.extended ? 'extended' : 'basic',
        ignoreCase,
        multiline,
        whole: null,
      });
    } catch (error) {
      if (error instanceof Fatal) this.fail(error.message);
      throw error;
    }
  }

  private substitution(command: Command): void {
    const substitution = new Substitution();
    command.substitution = substitution;
    const delimiter = this.delimiter();
    const pattern = this.delimited(delimiter, true, "'s' command");
    substitution.replacement = parseReplacement(
      this.delimited(delimiter, false, "'s' command"),
      this.doubt,
    );
    let seen = '';
    for (this.skipBlanks(); !'\n;}#'.includes(this.peek()); this.skipBlanks()) {
      const count = this.number();
      const letter = count < 0 ? this.next() : 'N';
      if ('gpN'.includes(letter) && seen.includes(letter)) this.fail("repeated option to 's'");
      seen += letter;
      if (count === 0) this.fail("number option to 's' command may not be zero");
      else if (count > 0) substitution.occurrence = count;
      else if (letter === 'w') command.text = this.fileName();
      else if (!'gpiImM'.includes(letter)) this.fail("unknown option to 's'");
    }
    if (command.text !== '') this.doubt();
    substitution.isGlobal = seen.includes('g');
    substitution.prints = seen.includes('p');
    substitution.regex = this.regex(pattern, seen.toUpperCase());
    for (const { group } of substitution.replacement) {
      if (group > (substitution.regex?.search.groups ?? 9))
        this.fail(`invalid reference \\${group} on 's' command's RHS`);
    }
  }

  private translation(): Map<string, string> {
    const delimiter = this.delimiter();
    const [from, to] = [this.characters(delimiter), this.characters(delimiter)];
    if (from.length !== to.length) this.fail("strings for 'y' command are different lengths");
    this.endOfCommand();
    const translation = new Map(from.map((char, index) => [char, to[index]]));
    if (translation.size < from.length) this.doubt();
    return translation;
  }

  private characters(delimiter: string): string[] {
    const text = decodeBytes(
      this.delimited(delimiter, false, "'y' command"),
      this.doubt,
      (char) => {
        if (char !== '\\') this.doubt();
        return char === '\\' ? char : `\\${char}`;
      },
    );
    if (!isAscii(text)) this.doubt();
    const utf8 = this.io.isUtf8();
    const chars: string[] = [];
    for (let at = 0; at < text.length; at += lengthAt(text, at, utf8))
      chars.push(text.slice(at, at + lengthAt(text, at, utf8)));
    return chars;
  }
}

export function parseScript(io: Io, text: string, extended: boolean): Command[] {
  return new Parser(io, text, extended).script();
}
