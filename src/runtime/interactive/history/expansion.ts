/** History expansion: `!!`, `!$`, `!-2:1:h`, `^old^new` and the rest. */

import type { Options } from '../../../lang/options.ts';
import { singleQuote } from '../../../lang/text/quote.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import { fail } from '../../value/errors.ts';
import { type History, historyOf } from './history.ts';
import { historyWords } from './words.ts';

export interface Expanded {
  text: string;
  /** The `:p` modifier asks that the line be shown and not run. */
  printOnly: boolean;
}

const simpleModifiers = new Map<string, (text: string) => string>([
  ['h', (text) => text.replace(/\/[^/]*$/, '')],
  ['t', (text) => text.slice(text.lastIndexOf('/') + 1)],
  ['r', (text) => text.replace(/\.[^.]*$/, '')],
  ['e', (text) => text.slice(Math.max(text.lastIndexOf('.'), 0))],
  ['q', singleQuote],
  ['x', (text) => text.replace(/\S+/g, singleQuote)],
]);

/** It lasts as long as the shell, since `:&` and `%` refer to earlier lines. */
export class HistoryExpander {
  private old = '';
  private replacement = '';
  private searched = '';
  private foundWord = '';
  private line = '';
  private at = 0;
  private printOnly = false;

  constructor(
    private readonly history: History,
    private readonly options: Options,
  ) {}

  /** `before` is the earlier lines of the same command, which may have opened a quote. */
  expand(line: string, before = '', characters = '!^#'): Expanded {
    const bang = characters.charAt(0) || '!';
    const shorthand = before === '' && line.startsWith(characters.charAt(1) || '^');
    if (!shorthand && !line.includes(bang)) return { text: line, printOnly: false };
    const comment = characters.charAt(2) || '#';
    this.line = before + (shorthand ? `${bang}${bang}:s` : '') + line;
    this.printOnly = false;
    let text = '';
    let quote = '';
    /** The quotes around each substitution that is open. Inside it, quoting starts afresh. */
    const outerQuotes: string[] = [];
    for (this.at = 0; this.at < this.line.length;) {
      const start = this.at++;
      const char = this.line[start];
      if (char === '\\' && quote !== "'") this.at++;
      else if (char === '$' && quote === '' && this.options.histexpand)
        this.take(/'(?:\\[^]|[^'\\])*'/y);
      else if (char === '$' && quote === '"' && this.take(/\(/y)) {
        outerQuotes.push(quote);
        quote = '';
      } else if (char === ')' && quote === '') quote = outerQuotes.pop() ?? '';
      else if (char === quote) quote = '';
      else if (quote === '' && (char === "'" || char === '"')) quote = char;
      else if (
        quote === '' &&
        char === comment &&
        /^[\s;&|()]?$/.test(this.line.charAt(start - 1))
      ) {
        this.take(/.*/y);
      } else if (char === bang && quote !== "'" && start >= before.length && this.isLive(quote)) {
        text += this.reference(bang, text, quote);
        continue;
      }
      text += this.line.slice(start, this.at);
    }
    return { text: text.slice(before.length), printOnly: this.printOnly };
  }

  /** `$!`, `${!name}`, `[!a]` and `!(glob)` are the shell's own. */
  private isLive(quote: string): boolean {
    const [before, next] = [this.line.slice(0, this.at - 1), this.line.charAt(this.at)];
    if (quote === '"' && this.options.posix) return false;
    if (/^[\s=(;&|)]?$/.test(next) || next === '"' || /\$\{?$/.test(before)) return false;
    return !(before.endsWith('[') && this.line.includes(']', this.at));
  }

  private take(pattern: RegExp): string[] | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.line);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private reference(bang: string, soFar: string, quote: string): string {
    const start = this.at - 1;
    const reject = (reason: string): never => fail(`${this.line.slice(start, this.at)}: ${reason}`);
    const event = this.event(bang, soFar, quote) ?? reject('event not found');
    let text = this.words(event) ?? reject('bad word specifier');
    for (let modifier; (modifier = this.take(/:([gaG]?)(.?)/y));) {
      const [, scope, letter] = modifier;
      const simple = simpleModifiers.get(letter);
      if (simple) text = simple(text);
      else if (letter === 'p') this.printOnly = true;
      else if (letter !== 's' && letter !== '&') reject('unrecognized history modifier');
      else {
        if (letter === 's') this.readSubstitution();
        text = this.substitute(text, scope) ?? reject('substitution failed');
      }
    }
    return text;
  }

  private event(bang: string, soFar: string, quote: string): string | undefined {
    const { entries, base } = this.history;
    if (this.line[this.at] === bang) this.at++;
    else if (this.take(/#/y)) return soFar;
    else if (!':$^*%'.includes(this.line[this.at])) {
      const number = Number(this.take(/-?\d+/y)?.[0]);
      if (number < 0) return entries.at(number)?.text;
      if (number >= 0) return number < base ? undefined : entries.at(number - base)?.text;
      const search = this.take(/\?([^?\n]*)\??/y);
      if (search) return this.search(search[1] || this.searched);
      const prefix = this.take(new RegExp(`.[^\\s:$^*%;&|()<>${quote}-]*`, 'y'))?.[0] ?? '';
      const index = entries.findStarting(prefix, entries.length - 1);
      return index < 0 ? undefined : entries.textAt(index);
    }
    return entries.at(-1)?.text;
  }

  private search(wanted: string): string | undefined {
    const { entries } = this.history;
    const index = entries.findContaining(wanted, entries.length - 1, -1);
    const found = index < 0 ? undefined : entries.textAt(index);
    this.searched = wanted;
    this.foundWord = historyWords(found ?? '').findLast((word) => word.includes(wanted)) ?? '';
    return found;
  }

  private words(event: string): string | undefined {
    const words = historyWords(event);
    if (this.take(/:?%/y)) return this.foundWord;
    if (this.take(/:?\*/y)) return words.slice(1).join(' ');
    const range = this.take(/(?::(?=[\d^$-])|(?=[$^-]))(\d+|[$^]|)(\*|-(?:\d+|[$^]|)|)/y);
    if (!range) return event;
    const last = words.length - 1;
    const indexOf = (text: string): number => (text === '$' ? last : text === '^' ? 1 : +text);
    const first = indexOf(range[1]);
    const ends = new Map([
      ['', first],
      ['*', last],
      ['-', last - 1],
    ]);
    const end = ends.get(range[2]) ?? indexOf(range[2].slice(1));
    return first > last || end > last ? undefined : words.slice(first, end + 1).join(' ');
  }

  private readSubstitution(): void {
    const delimiter = this.take(/./y)?.[0];
    const field = (): string => {
      let text = '';
      for (let char; (char = this.take(/\\?./y)?.[0]) && char !== delimiter;) {
        text += char[1] === delimiter ? char[1] : char;
      }
      return text;
    };
    this.old = field() || this.old || this.searched;
    this.replacement = field().replace(/\\?&/g, (and) => (and === '&' ? this.old : '&'));
  }

  private substitute(text: string, scope: string): string | undefined {
    const { old, replacement } = this;
    if (old === '' || !text.includes(old)) return undefined;
    const once = (part: string): string => part.replace(old, () => replacement);
    if (scope === 'G') return text.replace(/\S+/g, once);
    return scope === '' ? once(text) : text.replaceAll(old, () => replacement);
  }
}

export const expanderOf = perShell((shell) => new HistoryExpander(historyOf(shell), shell.options));
