import type { Options } from '../../../lang/options.ts';
import { defaultKeymaps } from './default-keys.ts';
import type { Binding, Keymap, KeymapName } from './keymap.ts';
import { ESC } from './keys.ts';

const onByDefault = `bind-tty-special-chars echo-control-characters enable-active-region
  enable-bracketed-paste enable-meta-key input-meta mark-directories match-hidden-files meta-flag
  output-meta page-completions prefer-visible-bell`;

const offByDefault = `blink-matching-paren byte-oriented colored-completion-prefix colored-stats
  completion-ignore-case completion-map-case convert-meta disable-completion enable-keypad
  expand-tilde history-preserve-point horizontal-scroll-mode mark-modified-lines
  mark-symlinked-directories menu-complete-display-prefix print-completions-horizontally
  revert-all-at-newline show-all-if-ambiguous show-all-if-unmodified show-mode-in-prompt
  skip-completed-text visible-stats`;

const switchDefaults = new Map(
  `${onByDefault} ${offByDefault}`
    .split(/\s+/)
    .sort()
    .map((name) => [name, onByDefault.split(/\s+/).includes(name)] as const),
);

const textDefaults = {
  'bell-style': 'audible',
  'comment-begin': '#',
  'completion-display-width': '-1',
  'completion-prefix-display-length': '0',
  'completion-query-items': '100',
  'emacs-mode-string': '@',
  'history-size': '0',
  'keyseq-timeout': '500',
  'vi-cmd-mode-string': '(cmd)',
  'vi-ins-mode-string': '(ins)',
};

/** Each name is a keymap and the keys that lead into it. */
const keymapNames = new Map<string, [KeymapName, string]>([
  ['emacs', ['emacs', '']],
  ['emacs-standard', ['emacs', '']],
  ['emacs-meta', ['emacs', ESC]],
  ['emacs-ctlx', ['emacs', '\x18']],
  ['vi', ['vi-command', '']],
  ['vi-move', ['vi-command', '']],
  ['vi-command', ['vi-command', '']],
  ['vi-insert', ['vi-insert', '']],
]);

/** What inputrc files and `bind` can change: readline's variables and the keymaps. */
export class Settings {
  readonly keymaps = defaultKeymaps();
  /** The keymap that `bind` works on, if not that of the editing mode. */
  target: string | null = null;
  /** These hold only the variables that have been set. */
  private readonly switches = new Map<string, boolean>();
  private readonly texts = new Map<string, string>();

  constructor(private readonly options: Options) {}

  get mode(): 'vi' | 'emacs' {
    return this.options.vi ? 'vi' : 'emacs';
  }

  /** The keymap in which a line starts. */
  get firstKeymap(): KeymapName {
    return this.options.vi ? 'vi-insert' : 'emacs';
  }

  isOn(name: string): boolean {
    return this.switches.get(name) ?? switchDefaults.get(name) ?? false;
  }

  text(name: keyof typeof textDefaults): string {
    return this.texts.get(name) ?? textDefaults[name];
  }

  variables(): Map<string, string> {
    const texts: [string, string][] = [
      ...new Map([...Object.entries(textDefaults), ...this.texts]),
      ['editing-mode', this.mode],
      ['keymap', this.target ?? this.firstKeymap],
    ];
    return new Map([
      ...[...switchDefaults.keys()].map((name) => [name, this.isOn(name) ? 'on' : 'off'] as const),
      ...texts.sort(([a], [b]) => (a < b ? -1 : 1)),
    ]);
  }

  /** False for a bad keymap. Unknown variables are ignored, as they may be a newer readline's. */
  set(name: string, value: string): boolean {
    const word = value.toLowerCase();
    if (switchDefaults.has(name)) this.switches.set(name, /^(on|1|)$/i.test(value));
    else if (Object.hasOwn(textDefaults, name))
      this.texts.set(name, name === 'bell-style' ? word : value);
    else if (name === 'keymap') {
      if (!keymapNames.has(word)) return false;
      this.target = word;
    } else if (name === 'editing-mode') {
      this.options.vi = word === 'vi';
      this.options.emacs = !this.options.vi;
      this.target = null;
    }
    return true;
  }

  /** The keymap that `bind` works on. */
  get targetKeymap(): Keymap {
    return this.keymaps[this.place()[0]];
  }

  bind(keys: string, binding: Binding | null): void {
    this.targetKeymap.set(this.place()[1] + keys, binding);
  }

  private place(): [KeymapName, string] {
    return keymapNames.get(this.target ?? '') ?? [this.firstKeymap, ''];
  }
}
