import { parseKeys } from './keys.ts';

export interface Binding {
  /** An editing command, keys to type, or the shell code of `bind -x`. */
  kind: 'command' | 'macro' | 'shell';
  text: string;
}

export type KeymapName = 'emacs' | 'vi-insert' | 'vi-command';

export class Keymap {
  readonly bindings = new Map<string, Binding>();

  /** Each line of a table is a command and then its keys. */
  constructor(...tables: string[]) {
    for (const line of tables.join('\n').split('\n')) {
      const [text, ...spellings] = line.trim().split(/ +/);
      for (const keys of spellings) this.bindings.set(parseKeys(keys), { kind: 'command', text });
    }
  }

  /** Whether some longer sequence starts with these keys. */
  continues(keys: string): boolean {
    for (const bound of this.bindings.keys()) {
      if (bound.length > keys.length && bound.startsWith(keys)) return true;
    }
    return false;
  }
}
