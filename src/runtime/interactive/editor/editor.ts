import { Interrupt } from '../../value/errors.ts';
import { commands } from './commands.ts';
import type { EditorHost } from './host.ts';
import { EndOfInput, Keyboard, type Keystroke } from './keyboard.ts';
import type { KeymapName } from './keymap.ts';
import { parseKeys } from './keys.ts';
import { KillRing } from './kill-ring.ts';
import { type Place, type Styled, withoutMarkers } from './layout.ts';
import { Line } from './line.ts';
import type { Menu } from './menu.ts';
import { Recall } from './recall.ts';
import { Screen, type StyledText, type View } from './screen.ts';
import type { Settings } from './settings.ts';
import type { Terminal } from './terminal.ts';
import { ViState } from './vi-state.ts';

export interface Request {
  prompt: string;
  /** The prompt at the right of the first row. */
  right: string;
  /** Whether text of an unknown width may stand in front of the prompt. */
  mayBeIndented: boolean;
  /** The prompt of further lines. */
  continuation: () => string;
  initial: string;
  /** Shell code is highlighted and gets suggestions, and Enter goes on to a new line within it. */
  isCode: boolean;
  /** How many milliseconds without a key end the input with `TimedOut`, or 0. */
  patience: number;
}

/** Asks for a line that is not shell code. */
export function textRequest(prompt: string, initial: string): Request {
  const continuation = (): string => '';
  return {
    prompt,
    right: '',
    mayBeIndented: false,
    continuation,
    initial,
    isCode: false,
    patience: 0,
  };
}

const modeStrings = {
  emacs: 'emacs-mode-string',
  'vi-insert': 'vi-ins-mode-string',
  'vi-command': 'vi-cmd-mode-string',
} as const;

const SUGGESTION_STYLE = '90';

/** These commands only add to the numeric argument of the next. */
const argumentCommands = ['digit-argument', 'universal-argument', 'vi-arg-digit'];
const undoCommands = ['undo', 'vi-undo', 'revert-line'];

/** Reads keys and runs their commands until a line is accepted. */
export class Editor {
  readonly keyboard: Keyboard;
  readonly screen: Screen;
  readonly kills = new KillRing();
  readonly vi = new ViState();
  readonly recall: Recall;
  request = textRequest('', '');
  line = new Line();
  keymap: KeymapName = 'emacs';
  overwriting = false;
  menu: Menu | null = null;
  accepted = false;
  /** The keys of the running command, and the name of the one before it. */
  keys = '';
  previous = '';
  /** The numeric argument, as typed so far. */
  argument = '';
  /** Stands in for the prompt and the highlighting, during a search. */
  overlay: { prompt: string; styles: Styled[]; below?: StyledText } | null = null;
  private headShown = false;
  /** The last suggestion that was looked for, and the text that it continues. */
  private suggested = { text: '', rest: '' };

  constructor(
    readonly terminal: Terminal,
    readonly settings: Settings,
    readonly host: EditorHost,
  ) {
    this.keyboard = new Keyboard(terminal.input, () => this.checkSignals());
    this.screen = new Screen(terminal, () => this.locateCursor());
    this.recall = new Recall(host);
    terminal.isOutputRedirectable = () => this.isReplaced;
  }

  /**
   * Whether an editor written in shell code, such as ble.sh, has taken over the keys. It sets the
   * terminal's modes itself, and hides what this editor draws by redirecting standard error.
   */
  get isReplaced(): boolean {
    return this.settings.keymaps[this.settings.firstKeymap].get('\r')?.kind === 'shell';
  }

  get count(): number {
    return this.argument === '' ? 1 : this.argument === '-' ? -1 : Number(this.argument);
  }

  /** A key that is typed ahead takes no completion, since nobody has seen it offered. */
  get suggestion(): string {
    const { line, suggested } = this;
    if (!this.wantsSuggestion) return '';
    return suggested.text === line.text ? suggested.rest : this.host.suggest(line.text, false);
  }

  private get wantsSuggestion(): boolean {
    const isTyping = this.line.atEnd && this.keymap !== 'vi-command';
    return this.request.isCode && isTyping && !this.menu && !this.overlay;
  }

  /** Gives the text without a final newline, or null at the end of input. */
  read(request: Request): string | null {
    this.request = request;
    this.host.beginLine();
    this.suggested = { text: '', rest: '' };
    this.screen.mayBeIndented = request.mayBeIndented && !request.prompt.includes('\n');
    this.line = this.recall.begin(request.initial);
    this.keymap = this.settings.firstKeymap;
    this.headShown = false;
    this.overwriting = false;
    this.accepted = false;
    this.previous = '';
    this.argument = '';
    this.takeTerminal();
    let trailer = '';
    try {
      while (!this.runCommand());
      return this.line.text;
    } catch (error) {
      if (error instanceof EndOfInput) return null;
      this.keyboard.discard();
      const echoes = this.settings.switches['echo-control-characters'];
      if (echoes && error instanceof Interrupt) trailer = '^C';
      throw error;
    } finally {
      this.leaveLine(trailer);
      this.terminal.release();
    }
  }

  nextStroke(): Keystroke {
    if (!this.headShown || !this.keyboard.ready) {
      this.draw();
      this.drawSuggestion();
    }
    const timeout = Number(this.settings.texts['keyseq-timeout']);
    if (this.request.patience > 0) this.keyboard.expect(this.request.patience);
    const isMoving = this.keymap === 'vi-command';
    const keymap = this.settings.keymaps[this.keymap];
    const stroke = this.keyboard.stroke(keymap, timeout > 0 ? timeout : -1, isMoving);
    const heedsStty =
      !isMoving && !this.isReplaced && this.settings.switches['bind-tty-special-chars'];
    const text = heedsStty ? this.terminal.commandOf(stroke.keys) : undefined;
    return text === undefined ? stroke : { keys: stroke.keys, binding: { kind: 'command', text } };
  }

  /** The command that a keystroke stands for; macros and shell code have none. */
  commandOf({ keys, binding }: Keystroke): string {
    if (binding) return binding.kind === 'command' ? binding.text : '';
    // Readline leaves Ctrl-L unbound in vi's insert mode, where it would only type a form feed.
    if (keys === '\f') return 'clear-screen';
    const printable = keys >= ' ' && keys !== '\x7f';
    return printable && this.keymap !== 'vi-command' ? 'self-insert' : 'abort';
  }

  perform(name: string): void {
    const command = commands.get(name);
    if (command) command(this);
    else this.ring();
  }

  ring(): void {
    if (this.settings.texts['bell-style'] === 'audible') this.terminal.write('\x07');
  }

  /** Lends the terminal to other code. The line is drawn again afterwards. */
  handOver<T>(action: () => T): T {
    this.screen.erase();
    if (this.isReplaced) return action();
    this.terminal.release();
    try {
      return action();
    } finally {
      this.host.beginLine();
      this.takeTerminal();
      this.terminal.flush();
    }
  }

  clearScreen(sequence: string): void {
    this.terminal.write(sequence);
    this.screen.forget();
    this.headShown = false;
  }

  /**
   * Draws the line for the last time, without menu or suggestion, and moves below it. That shows
   * with the terminal's next write.
   */
  leaveLine(trailer = ''): void {
    this.overlay = null;
    this.menu = null;
    const text = this.line.text + trailer;
    this.screen.draw(this.viewOf(text, this.styles(), text.length, null), true);
    this.screen.leave();
    this.headShown = false;
  }

  /** Shows the line at once. The last suggestion stays for as long as it is being typed out. */
  draw(): void {
    const { line, menu } = this;
    const text = line.text + this.remainingSuggestion;
    const grey = { start: line.text.length, end: text.length, style: SUGGESTION_STYLE };
    const styles = grey.end > grey.start ? [...this.styles(), grey] : this.styles();
    const below = menu?.render(this.terminal.size, this.host.colors) ?? this.overlay?.below ?? null;
    this.screen.draw(this.viewOf(text, styles, line.point, below), false);
    this.terminal.flush();
  }

  /** What has not yet been typed of the last suggestion. */
  private get remainingSuggestion(): string {
    const { text } = this.line;
    const { suggested } = this;
    if (suggested.rest === '' || !this.wantsSuggestion) return '';
    const whole = suggested.text + suggested.rest;
    return text.startsWith(suggested.text) && whole.startsWith(text)
      ? whole.slice(text.length)
      : '';
  }

  /** The search comes after the key has been echoed, so that a long history is never felt. */
  private drawSuggestion(): void {
    const { line, suggested } = this;
    if (!this.wantsSuggestion || suggested.text === line.text) return;
    const shown = this.remainingSuggestion;
    if (shown === '' ? this.keyboard.pause() : this.keyboard.ready) return;
    this.suggested = { text: line.text, rest: this.host.suggest(line.text, true) };
    if (this.suggested.rest !== shown) this.draw();
  }

  /** Keys that are waiting may be for a command, and the answer would come behind them. */
  private locateCursor(): Place | null {
    const { keyboard } = this;
    if (this.isReplaced || !keyboard.mayGetReports || keyboard.ready) return null;
    this.terminal.write('\x1b[6n');
    return keyboard.cursorReport();
  }

  private takeTerminal(): void {
    this.terminal.takeOver(this.settings.switches['enable-bracketed-paste']);
  }

  private styles(): readonly Styled[] {
    if (!this.host.colors) return [];
    return this.overlay?.styles ?? (this.request.isCode ? this.host.highlight(this.line.text) : []);
  }

  /** This also draws the lines of the prompt before its last, if they are not on the screen yet. */
  private viewOf(
    text: string,
    styles: readonly Styled[],
    point: number,
    below: StyledText | null,
  ): View {
    const { prompt: whole, right } = this.request;
    const continuation = text.includes('\n') ? this.request.continuation() : '';
    const cut = whole.includes('\n') ? whole.lastIndexOf('\n') + 1 : 0;
    if (!this.headShown && cut > 0) this.terminal.hold(withoutMarkers(whole.slice(0, cut)));
    this.headShown = true;
    const showMode = this.settings.switches['show-mode-in-prompt'];
    const mode = showMode ? parseKeys(this.settings.texts[modeStrings[this.keymap]]) : '';
    const prompt = this.overlay?.prompt ?? mode + whole.slice(cut);
    return { text, styles, prompt, right, continuation, point, below };
  }

  /** False if no signal has come. */
  private checkSignals(): boolean {
    if (!this.host.signalled) return false;
    // While it is released, the terminal itself echoes whatever is typed.
    if (this.host.needsTerminal && !this.isReplaced) this.terminal.release();
    this.host.handleSignals(() => this.screen.erase());
    this.takeTerminal();
    this.draw();
    return true;
  }

  /** True once the line is accepted. */
  private runCommand(): boolean {
    const stroke = this.nextStroke();
    const { line, keymap } = this;
    const { text, point } = line;
    const { binding, keys } = stroke;
    if (keys === this.terminal.endOfFileKey && text === '') throw new EndOfInput();
    if (binding?.kind === 'macro') {
      this.keyboard.play(binding.text);
      return false;
    }
    this.keys = keys;
    const name = this.commandOf(stroke);
    const { menu } = this;
    if (menu?.respond(name, line)) return false;
    this.menu = null;
    if (menu?.isActive && (name === 'accept-line' || name === 'abort')) return false;
    if (binding?.kind === 'shell') {
      const argument = this.argument === '' ? null : this.count;
      this.handOver(() => this.host.runBinding(binding.text, line, argument));
    } else this.perform(name);
    const isEditingWord = name === 'self-insert' || name === 'backward-delete-char';
    if (isEditingWord && menu?.narrow(line)) this.menu = menu;
    if (argumentCommands.includes(name)) return false;

    const typing = name === 'self-insert' && this.previous === name && keys !== ' ';
    const undoing = undoCommands.includes(name);
    const joined = keymap === 'vi-insert' ? this.vi.insertionIsUndoable : typing;
    if (line.text !== text && !undoing) {
      if (!joined) line.remember(text, point);
      this.vi.insertionIsUndoable = this.keymap === 'vi-insert';
    }
    if (this.keymap === 'vi-command') this.vi.settle(this.line, this.keyboard);
    this.kills.endCommand();
    this.previous = name;
    this.argument = '';
    return this.accepted;
  }
}
