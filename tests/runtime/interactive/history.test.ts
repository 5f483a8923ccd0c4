import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runApplet, runProgram, tempDirectory } from '../../support/shell.ts';
import { alt, ctrl, keys, openTerminal } from '../../support/terminal.ts';

const env = { HISTFILE: 'history', PS1: '' };
const interact = async (stdin, options = {}) =>
  (await runApplet(['osh', '-i'], { stdin, env, ...options })).stdout;

test('history expansion agrees with bash', async () => {
  const references =
    String.raw`!! !$ !^ !* !:0 !:2-3 !:2* !:2- !-1:1:h !:1:t !:1:r !:1:e !ech:2 !?b.t?:%
    !!:s/a/X/ !!:gs/a/&&/ !:3:q "!$" '!!' \!! x!#:1 !nothing !:9 !=`.split(/\s+/);
  const lines = references.map((reference) => `echo /a/b.tar two "a b" four\necho ${reference}\n`);
  const stdin = `${lines.join('')}echo abc\n^b^X\necho $! \${!BASH_SUBS*} [!a]\nexit\n`;
  const bash = await runProgram('bash', ['--norc', '-i'], { stdin, env });
  expect(await interact(stdin)).toBe(bash.stdout);
});

test('HISTCONTROL and HISTIGNORE keep commands out', async () => {
  const stdin = `HISTCONTROL=ignoreboth HISTIGNORE='true*:history'\n: a\n: a\n : b\ntrue c\nhistory 1\n`;
  expect(await interact(stdin.replace('history 1', 'fc -ln 2'))).toBe('\t : a\n');
});

test('a command of several lines comes back as one entry', async () => {
  const cwd = tempDirectory();
  await interact(': <<E\na\n\nE\n: next\n', { cwd });
  expect(await interact('fc -l\n', { cwd })).toBe('1\t : <<E\na\n\nE\n2\t : next\n');
});

test('shells that share a file lose nothing, even when they are killed', async () => {
  const cwd = tempDirectory();
  const commands = ['a', 'b', 'c'].map((name) =>
    Array.from({ length: 200 }, (_, i) => `: ${name}${i}`),
  );
  await Promise.all(commands.map((list) => interact(`${list.join('\n')}\nkill -9 $$\n`, { cwd })));
  const saved = readFileSync(join(cwd, 'history'), 'utf8').match(/^: .*/gm);
  expect(saved.sort()).toEqual(commands.flat().sort());
});

test('history -n reads only what others added', async () => {
  const stdin = 'echo other >> history\nhistory -n\nfc -ln\n';
  expect(await interact(stdin)).toBe('\t echo other >> history\n\t history -n\n\t other\n');
});

test('fc runs what the editor leaves', async () => {
  expect(await interact('echo a\nfc -e "sed -i s/a/b/"\nfc -s b=c\n')).toBe('a\nb\nc\n');
});

const rc =
  'shopt -u autosuggest; for c in "echo one" "ls two" "echo three"; do history -s "$c"; done';

test.each([
  ['Up finds what starts with the text', `ec${keys.up}${keys.up}`, '$ echo one'],
  ['Down returns to the text', `ec${keys.up}${keys.down}x`, '$ ecx'],
  ['Ctrl-R searches', `${ctrl('r')}ech${ctrl('r')}`, "(reverse-i-search)`ech': echo one"],
  ['a key ends the search and does its work', `${ctrl('r')}tw${ctrl('e')}x`, '$ ls twox'],
  ['Ctrl-G gives up the search', `a${ctrl('r')}tw${ctrl('g')}b`, '$ ab'],
  ['Alt-. goes back through last words', `${alt('.')}${alt('.')}`, '$ two'],
])('%s', async (_, typed, screen) => {
  const terminal = await openTerminal({ rc });
  terminal.type(typed);
  await terminal.shows(screen);
});
