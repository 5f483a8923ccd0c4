/** The backslash escapes of PS0 to PS4 and `${x@P}`. */

import defer * as users from '../expand/users.ts';
import { perShell } from '../interpreter/per-shell.ts';
import type { Shell } from '../interpreter/shell.ts';
import { sys } from '../os/sys.ts';
import { setting } from '../state/environment.ts';
import { caretNotation } from './editor/keys.ts';
import { expandTemplate } from './evaluation.ts';
import defer * as history from './history/history.ts';
import { namedFacts, withTilde } from './prompt-facts.ts';

const baseName = (path: string): string => path.replace(/.*\/(?=.)/s, '');

function workingDirectory(shell: Shell): string {
  return withTilde(shell, shell.vars.get('PWD') ?? shell.directory.current);
}

function trimmedDirectory(shell: Shell): string {
  const path = workingDirectory(shell);
  const keep = Number(shell.vars.get('PROMPT_DIRTRIM') ?? 0);
  if (!(keep > 0)) return path;
  const short = `${path.startsWith('~') ? '~/' : ''}.../${path.split('/').slice(-keep).join('/')}`;
  return short.length < path.length ? short : path;
}

export function formatTime(shell: Shell, format: string, seconds: number): string {
  return sys.strftime(format, Math.floor(seconds), setting(shell, 'TZ') ?? null);
}

const userNameOf = perShell((shell) => users.currentUser(shell)?.name ?? 'I have no name!');

const time = (format: string) => (shell: Shell) => formatTime(shell, format, sys.now() / 1e6);

/** These give data, such as a directory's name, which must never be run or drive the terminal. */
const facts = new Map<string, (shell: Shell) => string | number>(
  Object.entries({
    d: time('%a %b %d'),
    t: time('%H:%M:%S'),
    T: time('%I:%M:%S'),
    '@': time('%I:%M %p'),
    A: time('%H:%M'),
    h: () => sys.uname()[0].split('.')[0],
    H: () => sys.uname()[0],
    j: (shell: Shell) => shell.jobs.table.length,
    l: () => (sys.isatty(0) ? baseName(String(sys.ttyname(0))) : 'tty'),
    s: (shell: Shell) => baseName(shell.params.zero),
    u: userNameOf,
    v: () => '5.2',
    V: (shell: Shell) => /^[\d.]+/.exec(shell.vars.get('BASH_VERSION') ?? '')?.[0] ?? '5.2',
    w: trimmedDirectory,
    W: (shell: Shell) => baseName(workingDirectory(shell)),
    '!': (shell: Shell) => history.historyOf(shell).number,
    '#': (shell: Shell) => shell.current.commandNumber,
    $: () => (sys.credentials()[1] === 0 ? '#' : '$'),
    ...namedFacts,
  }),
);

const constants = new Map(Object.entries({ a: '\x07', e: '\x1b', n: '\n', r: '\r', '\\': '\\' }));

/** The text of one escape, such as `w`; null if there is no such escape. */
export function promptValue(shell: Shell, letter: string): string | null {
  const fact = facts.get(letter)?.(shell).toString();
  if (fact === undefined) return constants.get(letter) ?? null;
  return /[^ -~\x80-\xff]/.test(fact) ? fact.replace(/[^ -~\x80-\xff]/g, caretNotation) : fact;
}

/** A prompt is a list of these. Plain text stands for itself. */
type Part = string | ((shell: Shell, expanding: boolean) => string);

const escape = /\\(?:([0-7]{3}|[0-7]+$)|D\{([^}]*)\}?|(\{(?:branch|status|duration)\}|[^]))/g;
const MOST_REMEMBERED = 32;

/** The same few prompts are shown again and again. */
const partsByPrompt = perShell(() => new Map<string, Part[]>());

function protect(text: string, expanding: boolean): string {
  return expanding && /[\\$`]/.test(text) ? text.replace(/[\\$`]/g, '\\$&') : text;
}

function partOf(whole: string, octal?: string, format?: string, letter = ''): Part {
  if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8) & 0xff).replace('\0', '');
  if (format !== undefined)
    return (shell, expanding) => protect(time(format || '%X')(shell), expanding);
  // The editor takes what lies between these two bytes to have no width.
  if (letter === '[' || letter === ']')
    return ({ setup }) => (!setup.interactive ? '' : letter === '[' ? '\x01' : '\x02');
  if (!facts.has(letter)) return constants.get(letter) ?? whole;
  return (shell, expanding) => protect(promptValue(shell, letter) ?? '', expanding);
}

function partsOf(prompt: string): Part[] {
  const parts: Part[] = [];
  let done = 0;
  escape.lastIndex = 0;
  for (let match = escape.exec(prompt); match !== null; match = escape.exec(prompt)) {
    parts.push(prompt.slice(done, match.index), partOf(match[0], match[1], match[2], match[3]));
    done = escape.lastIndex;
  }
  parts.push(prompt.slice(done));
  return parts;
}

function decode(shell: Shell, prompt: string, expanding: boolean): string {
  if (!prompt.includes('\\')) return prompt;
  const known = partsByPrompt(shell);
  let parts = known.get(prompt);
  if (parts === undefined) {
    if (known.size >= MOST_REMEMBERED) known.clear();
    parts = partsOf(prompt);
    known.set(prompt, parts);
  }
  let text = '';
  for (const part of parts) text += typeof part === 'string' ? part : part(shell, expanding);
  return text;
}

export function expandPrompt(shell: Shell, prompt: string): string {
  const expanding = shell.options.promptvars || shell.options.posix;
  const text = decode(shell, prompt, expanding);
  return expanding && /[\\$`]/.test(text) ? expandTemplate(shell, text) : text;
}
