import type { Search } from '../../../lang/pattern/ere-search.ts';
import type { Input } from '../input.ts';
import { fatal, type Io } from '../io.ts';
import type { Regex } from '../regex.ts';
import { printRest } from '../text/ends.ts';
import { FileOutput, openOutput } from '../text/output-file.ts';
import type { Address, Command, Substitution } from './commands.ts';
import { type LineReader, LineWriter } from './streams.ts';
import { listing, substitute, translate } from './substitute.ts';

export interface Settings {
  isQuiet: boolean;
  ending: string;
  lineWidth: number;
}

/** How a cycle ends. */
enum Ending {
  Print,
  Delete,
  /** `D`: start again without reading a line. */
  Again,
}

/** A stand-in cannot be interrupted, so it leaves a script that loops for long to the real program. */
const MOST_STAND_IN_WORK = 1 << 22;

/** Runs a script. */
export class Editor {
  hasQuit = false;
  private space = '';
  private isTerminated = true;
  private hold = '';
  private holdIsTerminated = true;
  private hasSubstituted = false;
  private lastRegex: Regex | null = null;
  private work = 0;
  /** What `a`, `r` and `R` have queued for the end of the cycle. */
  private readonly queued: Command[] = [];
  private readonly written = new Map<string, LineWriter>();
  private readonly readByLine = new Map<string, Input | number>();
  private readonly utf8: boolean;

  constructor(
    private readonly io: Io,
    private readonly commands: Command[],
    private readonly settings: Settings,
    private readonly standardOutput: LineWriter,
  ) {
    this.utf8 = io.isUtf8();
    // The files that a script writes are emptied before any line is read.
    for (const { letter, text } of commands)
      if (text !== '' && 'wWs'.includes(letter)) this.fileNamed(text);
  }

  edit(reader: LineReader, writer: LineWriter): void {
    for (let ending = Ending.Print; !this.hasQuit;) {
      if (ending !== Ending.Again) {
        if (!this.load(reader, '')) break;
        this.hasSubstituted = false;
      }
      ending = this.cycle(reader, writer);
      if (ending === Ending.Print && !this.settings.isQuiet)
        writer.line(this.space, this.isTerminated);
      if (this.queued.length > 0 && ending !== Ending.Again) this.printQueued(writer);
    }
    reader.close();
  }

  /** Each file of several that are edited apart starts outside every range. */
  resetRanges(): void {
    for (const command of this.commands) command.resetRange();
  }

  private load(reader: LineReader, prefix: string): boolean {
    const line = reader.next();
    if (line === null) return false;
    this.space = prefix + line;
    this.isTerminated = reader.isTerminated;
    return true;
  }

  private cycle(reader: LineReader, writer: LineWriter): Ending {
    const { commands } = this;
    const { isStandIn } = this.io.host;
    for (let index = 0; index < commands.length;) {
      const command = commands[index++];
      if (isStandIn) this.countWork();
      if (this.selects(command, reader) === command.isNegated) {
        if (command.letter === '{') index = command.target;
      } else if (command.substitution !== null)
        this.substitute(command, command.substitution, writer);
      else if (command.letter === 'b') index = command.target;
      else if (command.letter === 't' || command.letter === 'T') {
        if (this.hasSubstituted === (command.letter === 't')) index = command.target;
        this.hasSubstituted = false;
      } else {
        const ending = this.steer(command, reader, writer);
        if (ending !== null) return ending;
      }
    }
    return Ending.Print;
  }

  private countWork(): void {
    this.work += 16 + this.space.length;
    if (this.work > MOST_STAND_IN_WORK) this.io.host.doubt();
  }

  /** The commands that may end the cycle; null if it goes on. */
  private steer(command: Command, reader: LineReader, writer: LineWriter): Ending | null {
    const { ending, isQuiet } = this.settings;
    switch (command.letter) {
      case 'c':
        if (command.to !== null && command.isNegated) this.io.host.doubt();
        if (!command.inRange) writer.text(command.text);
        return Ending.Delete;
      case 'd':
        return Ending.Delete;
      case 'D': {
        const end = this.space.indexOf(ending);
        this.space = this.space.slice(end + 1);
        if (this.queued.length > 0) this.io.host.doubt();
        return end < 0 ? Ending.Delete : Ending.Again;
      }
      case 'n':
      case 'N':
        if (reader.isAtEnd()) return Ending.Print;
        if (command.letter === 'n' && !isQuiet) writer.line(this.space, this.isTerminated);
        this.printQueued(writer);
        this.load(reader, command.letter === 'n' ? '' : this.space + ending);
        return null;
      case 'q':
      case 'Q':
        this.hasQuit = true;
        if (command.number >= 0) this.io.status ??= command.number & 0xff;
        if (!this.isTerminated || !reader.isTerminated) this.io.host.doubt();
        if (command.letter === 'Q') this.queued.length = 0;
        return command.letter === 'q' ? Ending.Print : Ending.Delete;
      default:
        this.perform(command, reader, writer);
        return null;
    }
  }

  private perform(command: Command, reader: LineReader, writer: LineWriter): void {
    const { letter, text, number, translation } = command;
    const { ending, lineWidth } = this.settings;
    switch (letter) {
      case 'p':
        return writer.line(this.space, this.isTerminated);
      case 'P':
        return this.printFirstLine(writer);
      case 'w':
      case 'W':
        return this.writeToFile(text, letter === 'W');
      case 'i':
        return writer.text(text);
      case '=':
        return writer.text(`${reader.number}\n`);
      case 'F':
        return writer.text(reader.path + ending);
      case 'l':
        return writer.text(listing(this.space, number < 0 ? lineWidth : number));
      case 'a':
      case 'r':
      case 'R':
        this.queued.push(command);
        return;
      default:
        if (translation === null) return this.move(letter);
        this.space = translate(this.space, translation, this.utf8);
    }
  }

  /** The commands that move text between the pattern space and the hold space. */
  private move(letter: string): void {
    const { space, isTerminated, hold, holdIsTerminated } = this;
    if (letter === 'g' || letter === 'x') {
      this.space = hold;
      this.isTerminated = holdIsTerminated;
    }
    if (letter === 'h' || letter === 'x') {
      this.hold = space;
      this.holdIsTerminated = isTerminated;
    }
    if (letter === 'G') this.space = space + this.settings.ending + hold;
    else if (letter === 'H') this.hold = hold + this.settings.ending + space;
    else if (letter === 'z') this.space = '';
  }

  private printFirstLine(writer: LineWriter): void {
    const end = this.space.indexOf(this.settings.ending);
    writer.line(end < 0 ? this.space : this.space.slice(0, end), end >= 0 || this.isTerminated);
  }

  private substitute({ text: path }: Command, how: Substitution, writer: LineWriter): void {
    const result = substitute(this.space, this.searchFor(how.regex), how, this.utf8, this.io.host);
    if (result === null) return;
    this.space = result;
    this.hasSubstituted = true;
    if (how.prints) writer.line(result, this.isTerminated);
    if (path !== '') this.writeToFile(path, false);
  }

  private searchFor(given: Regex | null): Search {
    const regex = given ?? this.lastRegex ?? fatal('no previous regular expression');
    this.lastRegex = regex;
    regex.vet(this.io, this.space);
    return regex.search;
  }

  private matches(address: Address, reader: LineReader): boolean {
    switch (address.kind) {
      case 'line':
        return reader.number === address.line;
      case 'last':
        return reader.isAtEnd();
      case 'match':
        return this.searchFor(address.regex).test(this.space);
      case 'step':
        return (
          reader.number >= address.first && (reader.number - address.first) % address.step === 0
        );
      default:
        return false;
    }
  }

  private selects(command: Command, reader: LineReader): boolean {
    const { from, to } = command;
    if (from === null) return true;
    if (to === null) return this.matches(from, reader);
    const line = reader.number;
    if (command.inRange) {
      if (command.lastLine === 0) command.inRange = !this.matches(to, reader);
      else command.inRange = line < command.lastLine;
      return command.lastLine === 0 || line <= command.lastLine;
    }
    // A range also opens if its first line went by while the command was not reached.
    const opens =
      from.kind === 'line' ? line >= from.line && !command.hasOpened : this.matches(from, reader);
    if (!opens) return false;
    command.hasOpened = true;
    if (to.kind === 'line')
      command.lastLine = Math.max(to.line, from.kind === 'line' ? from.line : 1);
    else if (to.kind === 'after') command.lastLine = line + to.count;
    else if (to.kind === 'multiple')
      command.lastLine = to.count === 0 ? line : Math.ceil(line / to.count) * to.count;
    command.inRange =
      command.lastLine > 0
        ? line < command.lastLine
        : to.kind === 'match' || !this.matches(to, reader);
    if (from.kind === 'line' && line > from.line) this.io.host.doubt();
    return from.kind !== 'line' || command.lastLine === 0 || line <= command.lastLine;
  }

  private printQueued(writer: LineWriter): void {
    for (const { letter, text } of this.queued.splice(0)) {
      if (letter === 'a') writer.text(text);
      else if (letter === 'r') this.printFile(text, writer);
      else this.printLineOf(text, writer);
    }
  }

  private openFile(path: string): Input | number {
    return this.io.open(path === '/dev/stdin' ? '-' : path === '-' ? './-' : path);
  }

  private printFile(path: string, writer: LineWriter): void {
    writer.text('');
    const input = this.openFile(path);
    if (typeof input === 'number') return;
    printRest(writer.output, input);
    input.close();
  }

  private printLineOf(path: string, writer: LineWriter): void {
    const input = this.readByLine.get(path) ?? this.openFile(path);
    this.readByLine.set(path, input);
    if (typeof input === 'number') return;
    const line = input.line(this.settings.ending);
    if (line !== null) writer.text(input.terminated ? line + this.settings.ending : line);
  }

  private writeToFile(path: string, firstLineOnly: boolean): void {
    const writer = this.fileNamed(path);
    if (firstLineOnly) this.printFirstLine(writer);
    else writer.line(this.space, this.isTerminated);
    writer.output.flush();
  }

  private fileNamed(path: string): LineWriter {
    if (path === '/dev/stdout') return this.standardOutput;
    let writer = this.written.get(path);
    if (writer === undefined) {
      const output =
        path === '/dev/stderr'
          ? new FileOutput(2, path)
          : openOutput(this.io, path === '-' ? './-' : path);
      writer = new LineWriter(output, this.settings.ending);
      this.written.set(path, writer);
    }
    return writer;
  }
}
