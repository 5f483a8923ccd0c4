import { quoting } from '../../lang/text/message.ts';
import { builtin, eachOperand, flag, option } from '../builtins/builtin.ts';
import { fail } from '../value/errors.ts';
import { commandNamed, commands } from './editor/commands.ts';
import { applyLine, splitBinding } from './editor/inputrc.ts';
import type { Binding } from './editor/keymap.ts';
import { formatKeys, parseKeys } from './editor/keys.ts';
import type { Settings } from './editor/settings.ts';
import { loadInputrc, settingsOf } from './settings.ts';

const quoted = (keys: string): string => `"${formatKeys(keys)}"`;
const commandNames = (): string[] => [...commands.keys()].sort();

function boundOfKind(settings: Settings, kind: Binding['kind']): [keys: string, text: string][] {
  const all = [...settings.targetKeymap.all()].sort(([a], [b]) => (a < b ? -1 : 1));
  return all.filter(([, binding]) => binding.kind === kind).map(([keys, { text }]) => [keys, text]);
}

function keysOf(settings: Settings, spelling: string): string[] {
  const name = commandNamed(spelling);
  if (!commands.has(name)) fail(quoting`'${name}': unknown function name`);
  return boundOfKind(settings, 'command').flatMap(([keys, text]) => (text === name ? keys : []));
}

function describe(settings: Settings, name: string, verb: string): string {
  const keys = keysOf(settings, name).map(quoted).join(', ');
  return keys ? `${name} can be ${verb} ${keys}.` : `${name} is not bound to any keys`;
}

const listings = {
  l: commandNames,
  p: (settings: Settings): string[] =>
    commandNames().flatMap((name) => {
      const lines = keysOf(settings, name).map((keys) => `${quoted(keys)}: ${name}`);
      return lines.length > 0 ? lines : `# ${name} (not bound)`;
    }),
  P: (settings: Settings): string[] =>
    commandNames().map((name) => describe(settings, name, 'found on')),
  s: (settings: Settings): string[] =>
    boundOfKind(settings, 'macro').map(([keys, text]) => `${quoted(keys)}: ${quoted(text)}`),
  S: (settings: Settings): string[] =>
    boundOfKind(settings, 'macro').map((pair) => pair.map(formatKeys).join(' outputs ')),
  v: (settings: Settings): string[] =>
    [...settings.variables()].map(([name, value]) => `set ${name} ${value}`),
  V: (settings: Settings): string[] =>
    [...settings.variables()].map(([name, value]) => `${name} is set to \`${value}'`),
  X: (settings: Settings): string[] =>
    boundOfKind(settings, 'shell').map(([keys, code]) => `${quoted(keys)}: "${code}"`),
};

function bindCode(settings: Settings, line: string): void {
  const [keys, action] = splitBinding(line) ?? fail(`${line}: expected "KEYS": COMMAND`);
  settings.bind(keys, { kind: 'shell', text: /^(["'])(.*)\1\s*$/s.exec(action)?.[2] ?? action });
}

export const bind = builtin({
  flags: {
    l: flag('-l', 'list the editing commands'),
    p: flag('-p', 'print the keys of each command, as inputrc lines'),
    P: flag('-P', 'describe the keys of each command'),
    s: flag('-s', 'print the macros, as inputrc lines'),
    S: flag('-S', 'describe the macros'),
    v: flag('-v', 'print the variables, as inputrc lines'),
    V: flag('-V', 'describe the variables'),
    X: flag('-X', 'print the keys that run shell code'),
    keymap: option('-m', 'KEYMAP', 'emacs, emacs-meta, emacs-ctlx, vi-insert or vi-command'),
    file: option('-f', 'FILE', 'read an inputrc file'),
    query: option('-q', 'NAME', 'say which keys run this command'),
    unbind: option('-u', 'NAME', 'unbind all the keys of this command'),
    remove: option('-r', 'KEYS', 'unbind these keys'),
    code: option('-x', 'KEYS:CODE', 'run shell code, with READLINE_LINE and READLINE_POINT'),
  },
  operands: '[INPUTRC_LINE...]',
  run({ shell, flags, operands }) {
    const settings = settingsOf(shell);
    const { target } = settings;
    const { keymap, file, query, unbind, remove, code } = flags;
    if (keymap !== null && !settings.set('keymap', keymap))
      fail(quoting`'${keymap}': invalid keymap name`);
    try {
      for (const letter of Object.keys(listings) as (keyof typeof listings)[]) {
        if (flags[letter]) for (const line of listings[letter](settings)) shell.print(`${line}\n`);
      }
      if (file !== null && !loadInputrc(shell, settings, file)) fail(`${file}: cannot read`);
      if (query !== null) {
        shell.print(`${describe(settings, query, 'invoked via').replace(/\.?$/, '.')}\n`);
        if (keysOf(settings, query).length === 0) return 1;
      }
      if (unbind !== null)
        for (const keys of keysOf(settings, unbind)) settings.targetKeymap.set(keys, null);
      if (remove !== null) settings.bind(parseKeys(remove), null);
      if (code !== null) bindCode(settings, code);
      return eachOperand(shell, operands, (line) => {
        if (!applyLine(settings, line)) shell.warn(`bind: ${line}: expected KEYS: COMMAND, or set`);
      });
    } finally {
      if (keymap !== null) settings.target = target;
    }
  },
});
