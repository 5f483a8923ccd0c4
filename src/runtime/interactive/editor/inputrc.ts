/** The language of `~/.inputrc` and of `bind`'s operands. */

import { commandNamed } from './commands.ts';
import { parseKeyName, parseKeys } from './keys.ts';
import type { Settings } from './settings.ts';

export interface InputrcContext {
  settings: Settings;
  terminal: string;
  /** The text of a file, whose name may start with `~`; null if there is none. */
  read(path: string): string | null;
}

const MAX_INCLUDE_DEPTH = 16;
const READLINE_VERSION = 8.2;

function unquote(text: string): string | null {
  return /^(["'])((?:\\.|(?!\1).)*)\1/s.exec(text)?.[2] ?? null;
}

/** Splits `"keys": action` or `Key-name: action`. */
export function splitBinding(line: string): [keys: string, action: string] | null {
  const quoted = /^\s*"((?:\\.|[^"\\])+)"\s*:?\s*(.*)/s.exec(line);
  if (quoted) return [parseKeys(quoted[1]), quoted[2]];
  const named = /^\s*([^\s"][^\s:]*)\s*:\s*(.*)/s.exec(line);
  return named && [parseKeyName(named[1]), named[2]];
}

/** Applies a `set` line or a binding; false if it is neither. */
export function applyLine(settings: Settings, line: string): boolean {
  const assignment = /^\s*set\s+(\S+)\s*(.*)/i.exec(line);
  if (assignment) {
    const value = unquote(assignment[2]) ?? assignment[2].replace(/\s.*/, '');
    return settings.set(assignment[1].toLowerCase(), value);
  }
  const binding = splitBinding(line);
  if (!binding) return false;
  const [keys, action] = binding;
  const macro = unquote(action);
  const name = commandNamed(action.replace(/\s.*/s, ''));
  if (macro !== null) settings.bind(keys, { kind: 'macro', text: parseKeys(macro) });
  else settings.bind(keys, name ? { kind: 'command', text: name } : null);
  return true;
}

function holds(condition: string, { settings, terminal }: InputrcContext): boolean {
  const match = /^([\w-]+)\s*([=!<>]=?)\s*(\S+)/.exec(condition);
  if (!match) return /^(bash|osh|ysh)\b/i.test(condition);
  const [, name, operator, value] = match.map((part) => part.toLowerCase());
  const term = terminal.toLowerCase();
  if (name === 'term') return value === term || value === term.split('-')[0];
  const actual = name === 'mode' ? settings.mode : settings.variables().get(name)?.toLowerCase();
  const difference = name === 'version' ? READLINE_VERSION - Number(value) : +(actual !== value);
  if (operator === '!=') return difference !== 0;
  return operator.includes(difference === 0 ? '=' : difference < 0 ? '<' : '>');
}

/** False if the file cannot be read. Lines that make no sense are skipped. */
export function readInputrc(path: string, context: InputrcContext, depth = 0): boolean {
  const text = depth < MAX_INCLUDE_DEPTH ? context.read(path) : null;
  if (text === null) return false;
  const conditions: boolean[] = [];
  for (const raw of (text.startsWith('\xef\xbb\xbf') ? text.slice(3) : text).split('\n')) {
    if (raw === '' || raw.startsWith('#')) continue;
    const line = raw.endsWith('\r') ? raw.slice(0, -1) : raw;
    const [, word, argument] = /^\s*\$(\w+)\s*(.*)/.exec(line) ?? ['', '', ''];
    const directive = word.toLowerCase();
    if (directive === 'if') conditions.push(holds(argument, context));
    else if (directive === 'else') conditions.push(conditions.pop() === false);
    else if (directive === 'endif') conditions.pop();
    else if (conditions.includes(false) || /^\s*(#|$)/.test(line)) continue;
    else if (directive === 'include') readInputrc(argument.trim(), context, depth + 1);
    else applyLine(context.settings, line);
  }
  if (depth === 0) context.settings.target = null;
  return true;
}
