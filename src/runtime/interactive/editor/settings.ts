import type { Options } from '../../../lang/options.ts';
import { defaultKeymaps } from './default-keys.ts';
import type { Binding, Keymap, KeymapName } from './keymap.ts';
import { ESC } from './keys.ts';

const switchDefaults = {
  'bind-tty-special-chars': true,
  'blink-matching-paren': false,
  'byte-oriented': false,
  'colored-completion-prefix': false,
  'colored-stats': false,
  'completion-ignore-case': false,
  'completion-map-case': false,
  'convert-meta': false,
  'disable-completion': false,
  'echo-control-characters': true,
  'enable-active-region': true,
  'enable-bracketed-paste': true,
  'enable-keypad': false,
  'enable-meta-key': true,
  'expand-tilde': false,
  'history-preserve-point': false,
  'horizontal-scroll-mode': false,
  'input-meta': true,
  'mark-directories': true,
  'mark-modified-lines': false,
  'mark-symlinked-directories': false,
  'match-hidden-files': true,
  'menu-complete-display-prefix': false,
  'meta-flag': true,
  'output-meta': true,
  'page-completions': true,
  'prefer-visible-bell': true,
  'print-completions-horizontally': false,
  'revert-all-at-newline': false,
  'show-all-if-ambiguous': false,
  'show-all-if-unmodified': false,
  'show-mode-in-prompt': false,
  'skip-completed-text': false,
  'visible-stats': false,
};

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

function isKeyOf<T extends object>(table: T, name: string): name is string & keyof T {
  return Object.hasOwn(table, name);
}

/** What inputrc files and `bind` can change: readline's variables and the keymaps. */
export class Settings {
  readonly keymaps = defaultKeymaps();
  /** The keymap that `bind` works on, if not that of the editing mode. */
  target: string | null = null;
  readonly switches = { ...switchDefaults };
  readonly texts = { ...textDefaults };

  constructor(private readonly options: Options) {}

  get mode(): 'vi' | 'emacs' {
    return this.options.vi ? 'vi' : 'emacs';
  }

  /** The keymap in which a line starts. */
  get firstKeymap(): KeymapName {
    return this.options.vi ? 'vi-insert' : 'emacs';
  }

  variables(): Map<string, string> {
    const texts: [string, string][] = [
      ...Object.entries(this.texts),
      ['editing-mode', this.mode],
      ['keymap', this.target ?? this.firstKeymap],
    ];
    return new Map([
      ...Object.entries(this.switches).map(([name, isOn]) => [name, isOn ? 'on' : 'off'] as const),
      ...texts.sort(([a], [b]) => (a < b ? -1 : 1)),
    ]);
  }

  /** False for a bad keymap. Unknown variables are ignored, as they may be a newer readline's. */
  set(name: string, value: string): boolean {
    const word = value.toLowerCase();
    if (isKeyOf(switchDefaults, name)) this.switches[name] = /^(on|1|)$/i.test(value);
    else if (isKeyOf(textDefaults, name)) this.texts[name] = name === 'bell-style' ? word : value;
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
