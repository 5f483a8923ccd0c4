import { decodeEscapes } from '../../../lang/text/escapes.ts';
import { Open } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { parseCount } from '../counts.ts';
import { type Arguments, flag, type FlagValues, option, optional } from '../flags.ts';
import type { Input } from '../input.ts';
import { fatal, type Io, reason, usage } from '../io.ts';
import { quote, quoteIfNeeded } from '../quoting.ts';
import { utility } from '../utility.ts';
import { MOST_ARGUMENT_BYTES, startProgram, statusForFailure, waitFor } from './programs.ts';

const xargsFlags = {
  zero: flag('-0 --null', 'items end with NUL, and quotes are not special'),
  delimiter: option('-d --delimiter', 'BYTE', 'items end with BYTE, and quotes are not special'),
  file: option('-a --arg-file', 'FILE', 'read the items from FILE'),
  end: option('-E', 'WORD', 'stop at the item WORD'),
  replace: option('-I', 'TEXT', 'run once for each line, which takes the place of TEXT'),
  replaceBraces: optional('-i --replace', 'TEXT', 'the same; TEXT is {} unless given'),
  items: option('-n --max-args', 'N', 'give each run at most N items'),
  lines: option('-L --max-lines', 'N', 'give each run at most N lines'),
  bytes: option('-s --max-chars', 'N', 'give each run at most N bytes of arguments'),
  exact: flag('-x --exit', 'stop if the items of -n or -L do not fit'),
  notIfEmpty: flag('-r --no-run-if-empty', 'do not run without items'),
  processes: option('-P --max-procs', 'N', 'run up to N at once; 0 is no limit'),
  slotVariable: option('--process-slot-var', 'NAME', 'give each of those its own number in NAME'),
  trace: flag('-t --verbose', 'print each command on the standard error'),
};

interface Item {
  text: string;
  endsLine: boolean;
}

function* delimitedItems(input: Input, delimiter: string): Generator<Item> {
  for (let text = input.line(delimiter); text !== null; text = input.line(delimiter))
    yield { text, endsLine: true };
}

/** Blanks separate items unless each line is one. A line that ends in a blank runs on into the next. */
function* quotedItems(input: Input, wholeLines: boolean): Generator<Item> {
  let text: string | null = null;
  for (let line = input.line('\n'); line !== null; line = input.line('\n')) {
    let at = 0;
    for (; at < line.length; at++) {
      const char = line[at];
      if (char === "'" || char === '"') {
        const close = line.indexOf(char, at + 1);
        if (close < 0)
          fatal(
            `unmatched ${char === '"' ? 'double' : 'single'} quote; by default quotes are special to xargs unless you use the -0 option`,
          );
        text = (text ?? '') + line.slice(at + 1, close);
        at = close;
      } else if (char === '\\')
        text = (text ?? '') + (line.at(++at) ?? (input.terminated ? '\n' : ''));
      else if (text === null ? ' \t\v\f\r'.includes(char) : !wholeLines && ' \t'.includes(char)) {
        if (text !== null) yield { text, endsLine: false };
        text = null;
      } else text = (text ?? '') + char;
    }
    if (text === null || (at > line.length && !input.isAtEnd())) continue;
    yield { text, endsLine: true };
    text = null;
  }
}

/** Runs commands, some at once. */
class Pool {
  /** The process in each slot, or 0. */
  private readonly slots: number[] = [];
  private running = 0;
  private readonly limit: number;
  private readonly dups: number[] = [];
  hasRun = false;

  constructor(
    private readonly io: Io,
    private readonly flags: FlagValues<typeof xargsFlags>,
    private readonly name: string,
  ) {
    this.limit = parseCount(flags.processes ?? '1', 'number for -P') || Infinity;
    if (flags.file !== null) return;
    // The programs must not take the items. Where there is no /dev/null, an empty file will do.
    const nothing = sys.open('/dev/null', Open.Read | Open.CloseOnExec, 0);
    this.dups = [nothing < 0 ? sys.memfd() : nothing, 0];
  }

  run(argv: string[]): void {
    const { io, flags, slots } = this;
    this.hasRun = true;
    if (flags.trace)
      io.host.writeError(
        `${argv.map((arg) => (/^[\w=:{}-]+$/.test(arg) ? arg : quoteIfNeeded(arg))).join(' ')}\n`,
      );
    const slot = slots.includes(0) ? slots.indexOf(0) : slots.length;
    const environment = io.host
      .environment()
      .filter(
        (entry) => flags.slotVariable === null || !entry.startsWith(`${flags.slotVariable}=`),
      );
    if (flags.slotVariable !== null) environment.push(`${flags.slotVariable}=${slot}`);
    const pid = startProgram(io, { argv, environment, dups: this.dups });
    if (pid < 0) fatal(`${argv[0]}: ${reason(pid)}`, statusForFailure(pid));
    slots[slot] = pid;
    this.running++;
    this.waitUntil(this.limit - 1);
  }

  waitUntil(running: number): void {
    while (this.running > running) {
      const { pid, status, signal } = waitFor(-1);
      if (pid > 0 && !this.slots.includes(pid)) continue;
      this.slots[pid > 0 ? this.slots.indexOf(pid) : this.slots.findIndex(Boolean)] = 0;
      this.running--;
      if (signal !== 0) fatal(`${this.name}: terminated by signal ${signal}`, 125);
      if (status === 255) fatal(`${this.name}: exited with status 255; aborting`, 124);
      if (status !== 0) this.io.status = 123;
    }
  }
}

function positive(text: string | null, letter: string): number {
  return text === null
    ? Infinity
    : parseCount(text, `number for -${letter}`) || usage(`the value for -${letter} should be >= 1`);
}

function runAll(
  input: Input,
  pool: Pool,
  command: string[],
  args: Arguments<typeof xargsFlags>,
): void {
  const { flags } = args;
  const last = args.last('replace', 'replaceBraces', 'items', 'lines');
  const marker = flags.replace ?? (flags.replaceBraces === '' ? '{}' : flags.replaceBraces);
  const replaced = last === 'lines' || (last === 'items' && flags.items !== '1') ? null : marker;
  const mostItems = last === 'items' ? positive(flags.items, 'n') : Infinity;
  const mostLines = last === 'lines' ? positive(flags.lines, 'L') : Infinity;
  const room = command.reduce(
    (left, arg) => left - arg.length - 1,
    Math.min(positive(flags.bytes, 's'), MOST_ARGUMENT_BYTES),
  );
  if (room < 0) fatal('cannot fit single argument within argument list size limit');
  const delimiter =
    flags.delimiter === null
      ? flags.zero
        ? '\0'
        : null
      : decodeEscapes(flags.delimiter, 'printf', false).text;
  if (delimiter !== null && delimiter.length !== 1)
    fatal(`invalid input delimiter ${quote(flags.delimiter ?? '')}`);
  let batch = { items: [] as string[], bytes: 0, lines: 0 };
  const flush = (): void => {
    if (batch.items.length > 0) pool.run(command.concat(batch.items));
    batch = { items: [], bytes: 0, lines: 0 };
  };
  for (const { text, endsLine } of delimiter === null
    ? quotedItems(input, replaced !== null)
    : delimitedItems(input, delimiter)) {
    if (delimiter === null && text === flags.end && text !== '') break;
    if (replaced !== null) {
      pool.run(
        command.map((arg, index) => (index === 0 ? arg : arg.replaceAll(replaced, () => text))),
      );
      continue;
    }
    if (batch.bytes + text.length + 1 > room) {
      if (mostLines < Infinity || (flags.exact && mostItems < Infinity))
        fatal('argument list too long');
      flush();
      if (text.length + 1 > room) fatal('argument line too long');
    }
    batch.items.push(text);
    batch.bytes += text.length + 1;
    batch.lines += Number(endsLine);
    if (batch.items.length >= mostItems || batch.lines >= mostLines) flush();
  }
  flush();
  if (!pool.hasRun && !flags.notIfEmpty && replaced === null) pool.run(command);
}

export const xargs = utility({
  summary: 'Run a program, by default echo, with arguments that come from the standard input.',
  operands: '[PROGRAM [ARG...]]',
  flags: xargsFlags,
  flagsAre: 'leading',
  run(io, args) {
    const command = args.operands.length > 0 ? args.operands : ['echo'];
    const pool = new Pool(io, args.flags, command[0]);
    try {
      io.eachInput([args.flags.file ?? '-'], (input) => runAll(input, pool, command, args));
    } finally {
      pool.waitUntil(0);
    }
  },
});
