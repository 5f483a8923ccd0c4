import { parseKeys } from './keys.ts';

export interface Binding {
  /** An editing command, keys to type, or the shell code of `bind -x`. */
  kind: 'command' | 'macro' | 'shell';
  text: string;
}

export type KeymapName = 'emacs' | 'vi-insert' | 'vi-command';

/** The bindings that a keymap starts with. */
export interface DefaultBindings {
  bindings: ReadonlyMap<string, Binding>;
  /** The bytes that start a sequence of more than one. */
  leads: string;
}

function withLead(leads: string, keys: string): string {
  return keys.length > 1 && !leads.includes(keys[0]) ? leads + keys[0] : leads;
}

/** Each line of a table is a command and then its keys. */
export function parseBindings(...tables: string[]): DefaultBindings {
  const bindings = new Map<string, Binding>();
  for (const line of tables.join('\n').split('\n')) {
    const [text, ...spellings] = line.trim().split(/ +/);
    for (const keys of spellings) bindings.set(parseKeys(keys), { kind: 'command', text });
  }
  return { bindings, leads: [...bindings.keys()].reduce(withLead, '') };
}

/** Only the changes are held here, since a copy of the defaults would delay the first prompt. */
export class Keymap {
  private readonly changes = new Map<string, Binding | null>();
  private leads: string;

  constructor(private readonly defaults: DefaultBindings) {
    this.leads = defaults.leads;
  }

  get(keys: string): Binding | null {
    const changed = this.changes.get(keys);
    return changed === undefined ? (this.defaults.bindings.get(keys) ?? null) : changed;
  }

  has(keys: string): boolean {
    return this.get(keys) !== null;
  }

  /** Null removes the binding. */
  set(keys: string, binding: Binding | null): void {
    this.changes.set(keys, binding);
    this.leads = withLead(this.leads, keys);
  }

  all(): Map<string, Binding> {
    const bindings = new Map(this.defaults.bindings);
    for (const [keys, binding] of this.changes) {
      if (binding) bindings.set(keys, binding);
      else bindings.delete(keys);
    }
    return bindings;
  }

  /** Whether some longer sequence starts with these keys. */
  continues(keys: string): boolean {
    if (!this.leads.includes(keys[0])) return false;
    for (const sequences of [this.defaults.bindings.keys(), this.changes.keys()]) {
      for (const bound of sequences)
        if (bound.length > keys.length && bound.startsWith(keys) && this.has(bound)) return true;
    }
    return false;
  }
}
