import { parseKeys } from './keys.ts';

export interface Binding {
  /** An editing command, keys to type, or the shell code of `bind -x`. */
  kind: 'command' | 'macro' | 'shell';
  text: string;
}

export type KeymapName = 'emacs' | 'vi-insert' | 'vi-command';

/** Each line of a table is a command and then its keys. */
export function parseBindings(...tables: string[]): ReadonlyMap<string, Binding> {
  const bindings = new Map<string, Binding>();
  for (const line of tables.join('\n').split('\n')) {
    const [text, ...spellings] = line.trim().split(/ +/);
    for (const keys of spellings) bindings.set(parseKeys(keys), { kind: 'command', text });
  }
  return bindings;
}

export class Keymap {
  readonly bindings: Map<string, Binding>;

  constructor(defaults: ReadonlyMap<string, Binding>) {
    this.bindings = new Map(defaults);
  }

  /** Whether some longer sequence starts with these keys. */
  continues(keys: string): boolean {
    for (const bound of this.bindings.keys()) {
      if (bound.length > keys.length && bound.startsWith(keys)) return true;
    }
    return false;
  }
}
