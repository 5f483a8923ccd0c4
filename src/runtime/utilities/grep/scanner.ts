import { lengthAt } from '../../../lang/pattern/char-set.ts';
import type { Search } from '../../../lang/pattern/ere-search.ts';
import { isValidUtf8 } from '../../../lang/text/utf8.ts';
import type { Input } from '../input.ts';
import type { Io } from '../io.ts';
import type { Regex } from '../regex.ts';
import type { GrepFlags } from './flags.ts';

export interface Plan {
  flags: GrepFlags;
  regexes: Regex[];
  report: 'lines' | 'count' | 'listMatching' | 'listOthers' | 'nothing';
  /** The most lines to select from one file. */
  limit: number;
  /** Lines of context, or -1 if none were asked for. */
  before: number;
  after: number;
  binary: 'binary' | 'text' | 'without-match';
  isColored: boolean;
}

interface Line {
  text: string;
  number: number;
  offset: number;
}

const colors = { match: '01;31', name: '35', number: '32', mark: '36' };

/** Searches one file after another, and prints what the plan asks for. */
export class Scanner {
  hasSelected = false;
  readonly printsLines: boolean;
  private readonly ending: string;
  private readonly utf8: boolean;
  /** Text without which a line needs no look at all. */
  private readonly required: string;
  private hasPrinted = false;

  // These describe the file in hand.
  private name: string | null = null;
  private count = 0;
  private lineNumber = 0;
  private lastPrinted = 0;
  private contextLeft = 0;
  private earlier: Line[] = [];
  private isBinary = false;
  private hasHiddenLine = false;

  constructor(
    private readonly io: Io,
    private readonly plan: Plan,
  ) {
    const { flags, regexes, before, after } = plan;
    this.printsLines = plan.report === 'lines';
    this.ending = flags.nullData ? '\0' : '\n';
    this.utf8 = io.isUtf8();
    const maySkip =
      regexes.length === 1 && !flags.invert && !flags.lineNumber && before < 0 && after < 0;
    this.required = maySkip ? regexes[0].search.required : '';
  }

  scan(input: Input, name: string, showsName: boolean): void {
    const { io, plan } = this;
    this.name = showsName ? name : null;
    this.count = 0;
    this.lineNumber = 0;
    this.lastPrinted = -1;
    this.contextLeft = 0;
    this.earlier = [];
    this.isBinary = false;
    this.hasHiddenLine = false;
    for (let offset = 0; !this.isDone();) {
      const block = input.lines(this.ending);
      if (block === '') break;
      for (const regex of plan.regexes) regex.vet(io, block);
      if (this.ending === '\n' && block.includes('\0')) {
        io.host.doubt();
        if (plan.binary === 'without-match') break;
        this.isBinary = plan.binary === 'binary';
      }
      const end = this.scanBlock(block, offset);
      if (this.count >= plan.limit) input.putBack(block.slice(end));
      offset += block.length;
    }
    if (this.count > 0) this.hasSelected = true;
    if (this.hasHiddenLine && plan.binary === 'binary') io.warn(`${name}: binary file matches`);
    if (plan.report === 'count') io.print(`${this.namePrefix(':')}${this.count}\n`);
    else if (plan.report === (this.count > 0 ? 'listMatching' : 'listOthers')) {
      io.print(this.paint(name, 'name') + (plan.flags.nullAfterName ? '\0' : '\n'));
    }
  }

  private isDone(): boolean {
    if (this.count >= this.plan.limit) return this.contextLeft <= 0;
    return (
      this.count > 0 &&
      (this.printsLines ? this.isBinary && this.hasHiddenLine : this.plan.report !== 'count')
    );
  }

  /** Gives the offset at which it stopped. */
  private scanBlock(block: string, offset: number): number {
    const { required, ending, plan } = this;
    let start = 0;
    while (start < block.length && !this.isDone()) {
      if (required !== '') {
        const hit = block.indexOf(required, start);
        if (hit < 0) return block.length;
        if (hit > start) start = block.lastIndexOf(ending, hit) + 1;
      }
      const found = block.indexOf(ending, start);
      const end = found < 0 ? block.length : found;
      const text = block.slice(start, end);
      const number = ++this.lineNumber;
      if (this.count < plan.limit && this.matches(text) !== plan.flags.invert) {
        this.count++;
        if (this.printsLines) this.select({ text, number, offset: offset + start });
      } else if (this.contextLeft > 0) {
        this.contextLeft--;
        this.print({ text, number, offset: offset + start }, '-');
      } else if (plan.before > 0) {
        this.earlier.push({ text, number, offset: offset + start });
        if (this.earlier.length > plan.before) this.earlier.shift();
      }
      start = end + 1;
    }
    return start;
  }

  private matches(text: string): boolean {
    const { regexes } = this.plan;
    for (let i = 0; i < regexes.length; i++) if (regexes[i].search.test(text)) return true;
    return false;
  }

  private select(line: Line): void {
    const { before, after, flags } = this.plan;
    if (this.isBinary) {
      this.hasHiddenLine = true;
      return;
    }
    if (before >= 0 || after >= 0) {
      const isApart = (this.earlier.at(0) ?? line).number !== this.lastPrinted + 1;
      if (this.hasPrinted && isApart && !flags.noSeparator)
        this.io.print(`${this.paint('--', 'mark')}\n`);
      for (const earlier of this.earlier.splice(0)) this.print(earlier, '-');
      this.contextLeft = after;
    }
    this.print(line, ':');
  }

  private print({ text, number, offset }: Line, mark: string): void {
    const { flags, isColored } = this.plan;
    this.hasPrinted = true;
    this.lastPrinted = number;
    const hasMatches = (mark === ':') !== flags.invert;
    if (flags.onlyMatching) {
      if (hasMatches)
        this.eachMatch(text, (start, end) =>
          this.emit(this.paint(text.slice(start, end), 'match'), number, offset + start, mark),
        );
      return;
    }
    this.emit(isColored && hasMatches ? this.highlight(text) : text, number, offset, mark);
  }

  private emit(text: string, number: number, offset: number, mark: string): void {
    const { flags, binary } = this.plan;
    if (this.utf8 && binary !== 'text' && !isValidUtf8(text)) {
      this.hasHiddenLine = true;
      return;
    }
    let prefix = this.namePrefix(mark);
    if (flags.lineNumber) prefix += this.paint(String(number), 'number') + this.paint(mark, 'mark');
    if (flags.byteOffset) prefix += this.paint(String(offset), 'number') + this.paint(mark, 'mark');
    this.io.print(prefix + text + this.ending);
  }

  private namePrefix(mark: string): string {
    if (this.name === null) return '';
    return (
      this.paint(this.name, 'name') +
      (this.plan.flags.nullAfterName ? '\0' : this.paint(mark, 'mark'))
    );
  }

  private highlight(text: string): string {
    let result = '';
    let done = 0;
    this.eachMatch(text, (start, end) => {
      result += text.slice(done, start) + this.paint(text.slice(start, end), 'match');
      done = end;
    });
    return result + text.slice(done);
  }

  /** Goes through the matches that are not empty. */
  private eachMatch(text: string, use: (start: number, end: number) => void): void {
    const { regexes, flags } = this.plan;
    // GNU's search for a shorter match that is a whole word does not find them all.
    if (flags.words) this.io.host.doubt();
    for (let from = 0; from < text.length;) {
      let best: Search | null = null;
      for (const { search } of regexes) {
        if (!search.find(text, from)) continue;
        if (best === null || (search.start - best.start || best.end - search.end) < 0)
          best = search;
      }
      if (best === null) return;
      const { start, end } = best;
      if (end > start) use(start, end);
      from = end > start ? end : end + lengthAt(text, end, this.utf8);
    }
  }

  private paint(text: string, role: keyof typeof colors): string {
    return this.plan.isColored ? `\x1b[${colors[role]}m\x1b[K${text}\x1b[m\x1b[K` : text;
  }
}
