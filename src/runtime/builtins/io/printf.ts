import { plainInt } from '../../../lang/data/numbers.ts';
import type { Site } from '../../../lang/text/source.ts';
import { decodeEscapes } from '../../../lang/text/escapes.ts';
import { type Message, notAnIdentifier, quoting } from '../../../lang/text/message.ts';
import defer * as quote from '../../../lang/text/quote.ts';
import { charLength, codePointAt } from '../../../lang/text/utf8.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { childEnvironment } from '../../state/environment.ts';
import { contained, fail, Reach, ShellError } from '../../value/errors.ts';
import { fromBigInt } from '../../value/int.ts';
import { TextCache } from '../../value/text-cache.ts';
import { builtin, option, usage } from '../builtin.ts';
import defer * as inlining from './inlining.ts';
import {
  type Conversion,
  type Directive,
  formatInteger,
  pad,
  parseFormat,
  roundedDecimal,
} from './printf-format.ts';

const formats = [new TextCache<Directive[]>(), new TextCache<Directive[]>()];

/** One run of `printf` over its arguments. */
class Printer {
  output = '';
  status = 0;
  private next = 1;
  private stopped = false;

  constructor(
    private readonly shell: Shell,
    private readonly args: string[],
    /** A quiet one has no effects, and sets its status where it would have had one. */
    private readonly isQuiet = false,
  ) {}

  run(): void {
    const { args } = this;
    const { utf8 } = this.shell.locale;
    const cache = formats[utf8 ? 1 : 0];
    const directives = cache.get(args[0]) ?? cache.keep(args[0], parseFormat(args[0], utf8));
    do {
      for (let i = 0; i < directives.length; i++) {
        const directive = directives[i];
        const text = typeof directive === 'string' ? directive : this.convert(directive);
        this.output += text;
        if (this.stopped) return;
      }
    } while (this.next > 1 && this.next < args.length);
  }

  private convert(spec: Conversion): string {
    const given = spec.width === '*' ? Number(this.integer(true)) : spec.width;
    const asked = spec.precision === '*' ? Number(this.integer(true)) : spec.precision;
    const precision = asked !== null && asked < 0 ? null : asked;
    const width = Math.abs(given);
    const left = given < 0 || spec.flags.includes('-');
    const { letter } = spec;
    switch (letter) {
      case 'd':
      case 'i':
      case 'u':
      case 'o':
      case 'x':
      case 'X': {
        const zeros = !left && spec.flags.includes('0') ? width : 0;
        const value = this.integer(letter === 'd' || letter === 'i');
        return pad(formatInteger(value, spec, precision, zeros), width, left);
      }
      case 'f':
      case 'F':
      case 'e':
      case 'E':
      case 'g':
      case 'G':
      case 'a':
      case 'A': {
        const text = this.text();
        const isPlain = letter === 'f' && (spec.flags === '' || spec.flags === '-');
        const rounded = isPlain ? roundedDecimal(text, precision ?? 6) : null;
        if (rounded !== null) return pad(rounded, width, left);
        const flags = spec.flags.replaceAll("'", '') + (left ? '-' : '');
        return this.float(
          `%${flags}${width || ''}${precision === null ? '' : `.${precision}`}${letter}`,
          text,
        );
      }
      case 'Q':
        return pad(this.quoted(this.text().slice(0, precision ?? undefined)), width, left);
    }
    const text = this.textOf(spec);
    if (text === null) return '';
    return pad(precision === null || letter === 'c' ? text : text.slice(0, precision), width, left);
  }

  private textOf({ letter, timeFormat }: Conversion): string | null {
    switch (letter) {
      case 's':
        return this.text();
      case 'c':
        return this.text().slice(0, 1) || '\0';
      case 'q':
        return this.quoted(this.text());
      case 'b': {
        const decoded = decodeEscapes(this.text(), 'printf-b', this.shell.locale.utf8);
        this.stopped = decoded.stopped;
        return decoded.text;
      }
      case 'T':
        return this.time(timeFormat);
      case 'n': {
        const name = this.text();
        if (this.isQuiet) this.status = 1;
        else if (name !== '') this.shell.vars.setReference(name, this.output.length);
        return null;
      }
    }
    this.problem(
      letter === ''
        ? 'missing format character'
        : quoting`'${letter.at(-1)}': invalid format character`,
    );
    this.stopped = true;
    return null;
  }

  private text(): string {
    return this.next++ < this.args.length ? this.args[this.next - 1] : '';
  }

  private quoted(text: string): string {
    return quote.backslashQuote(text, this.shell.locale.utf8);
  }

  /** The value of `'c`, or undefined for text of another form. */
  private character(text: string): number | undefined {
    if (!text.startsWith("'") && !text.startsWith('"')) return undefined;
    if (text.length === 1) return 0;
    return this.shell.locale.utf8 && charLength(text, 1) > 1
      ? codePointAt(text, 1)
      : text.charCodeAt(1);
  }

  private integer(signed: boolean): number | bigint {
    const text = this.text();
    const known = text === '' ? 0 : (plainInt(text) ?? this.character(text));
    if (known !== undefined) return known;
    const [match, sign, digits] = /^\s*([-+]?)(0[xX][\da-fA-F]+|0[0-7]*|\d+)/.exec(text) ?? [
      '',
      '',
      '0',
    ];
    if (match !== text) this.problem(`${text}: invalid number`);
    const magnitude = BigInt(/^0[0-7]/.test(digits) ? `0o${digits}` : digits);
    const limit = !signed ? 2n ** 64n - 1n : sign === '-' ? 2n ** 63n : 2n ** 63n - 1n;
    if (magnitude <= limit) return fromBigInt(sign === '-' ? -magnitude : magnitude);
    if (this.isQuiet) this.status = 1;
    else this.shell.warn(`printf: ${text}: Numerical result out of range`);
    return fromBigInt(sign === '-' && signed ? -limit : limit);
  }

  private float(format: string, given: string): string {
    const text = `${this.character(given) ?? given}`;
    const [formatted, consumed] = sys.formatFloat(format, text);
    if (consumed < text.length) this.problem(`${text}: invalid number`);
    return formatted;
  }

  private time(format: string): string {
    let given = -1;
    if (this.next < this.args.length) given = Number(this.integer(true));
    else this.next++;
    const seconds =
      given === -1 ? sys.now() / 1e6 : given === -2 ? this.shell.setup.startedAt : given;
    const zone = childEnvironment(this.shell).find((entry) => entry.startsWith('TZ='));
    const text = sys.strftime(format || '%X', Math.floor(seconds), zone?.slice(3) ?? null);
    return text.length < 128 ? text : '';
  }

  private problem(message: string | Message): void {
    if (!this.isQuiet) this.shell.complain(message);
    this.status = 1;
  }
}

/** Gives what `printf -v` would assign, or null if it would do anything else as well. */
export function formatQuietly(shell: Shell, operands: string[]): string | null {
  const printer = new Printer(shell, operands, true);
  printer.run();
  return printer.status === 0 && !printer.output.includes('\0') ? printer.output : null;
}

/** YSH's `${x %.2f}`. */
export function formatOne(shell: Shell, spec: string, text: string, site: Site): string {
  const printer = new Printer(shell, [spec, text], true);
  printer.run();
  if (printer.status === 0) return printer.output;
  throw new ShellError(`'${text}' cannot be formatted as ${spec}`, {
    site,
    status: 3,
    reach: Reach.Shell,
  });
}

export const printf = builtin({
  flags: { variable: option('-v', 'VAR', 'assign the output to VAR') },
  operands: 'FORMAT [ARG...]',
  assignsPastBindings: true,
  undoable: true,
  pure: true,
  old: true,
  inline: (a, words) => inlining.printf(a, words),
  run({ shell, flags: { variable }, operands }) {
    if (variable !== null && shell.vars.parseReference(variable, true) === null) {
      fail(notAnIdentifier(variable), 2);
    }
    if (operands.length === 0) usage('a format is needed');
    const printer = new Printer(shell, operands);
    printer.run();
    const { output } = printer;
    if (variable === null) {
      shell.print(output);
    } else {
      const nul = output.indexOf('\0');
      contained(() => shell.vars.setReference(variable, nul < 0 ? output : output.slice(0, nul)));
    }
    return printer.status;
  },
});
