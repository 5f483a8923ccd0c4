import { readFileSync, writeFileSync } from 'node:fs';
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
  [
    'Ctrl-R searches, and lists the matches',
    `${ctrl('r')}ech${ctrl('r')}`,
    "(reverse-i-search)`ech': echo one\nnow  echo three\nnow  echo one",
  ],
  [
    'the arrows move through the list',
    `${ctrl('r')}o${keys.down}${keys.down}${keys.up}${ctrl('e')}`,
    '$ ls two',
  ],
  ['a key ends the search and does its work', `${ctrl('r')}tw${ctrl('e')}x`, '$ ls twox'],
  ['Ctrl-G gives up the search', `a${ctrl('r')}tw${ctrl('g')}b`, '$ ab'],
  ['Alt-. goes back through last words', `${alt('.')}${alt('.')}`, '$ two'],
])('%s', async (_, typed, screen) => {
  const terminal = await openTerminal({ rc });
  terminal.type(typed);
  await terminal.shows(screen);
});

test('with history_list off, Ctrl-R shows one match', async () => {
  const terminal = await openTerminal({ rc: `${rc}; shopt -u history_list` });
  terminal.type(ctrl('r'), 'ech', ctrl('r'));
  await terminal.shows("(reverse-i-search)`ech': echo one");
});

test('a later shell lists where a command ran and whether it failed', async () => {
  const first = await openTerminal({ files: { 'src/file': '' } });
  first.type('cd src\r(exit 3) # job\rcd\rtrue job\rexit\r');
  await first.exited;
  const second = await openTerminal({ env: { HOME: first.home } });
  second.type(ctrl('r'), 'job');
  await second.shows(/\nnow {2}true job {12}~\nnow {2}\(exit 3\) # job \[3\] {2}~\/src$/);
  expect(first.read('.local/share/oils/osh_history')).toBe(
    'cd src\n(exit 3) # job\ncd\ntrue job\nexit\n',
  );
  expect(first.read('.local/share/oils/history_notes')).not.toContain('job');
});

test('a command that was not found is not suggested', async () => {
  const terminal = await openTerminal();
  terminal.type('echo right\recoh wrong\rec');
  await terminal.shows(/\n\$ echo right$/);
});

test('a suggestion prefers what ran in this directory', async () => {
  const terminal = await openTerminal({ files: { 'src/file': '' } });
  terminal.type(': at home\rcd src\r: at source\rcd\r: a');
  await terminal.shows(/\n\$ : at home$/);
});

test.each([
  ['history -d 2', 'old\nother\necho other >> history\nhistory -d 2\n'],
  ['history -c', 'old\nother\n'],
  ['unset HISTFILE', 'old\nother\n'],
  ['HISTFILE=/dev/null', 'old\nother\n'],
  ['unset HISTFILE; kill -9 $$', 'old\nother\n'],
  ['HISTFILE= true', 'old\n: secret\necho other >> history\nother\nHISTFILE= true\n'],
  ['HISTSIZE=0', 'old\nother\n'],
  ['(history -c)', 'old\n: secret\necho other >> history\nother\n(history -c)\n'],
])("after %s the file keeps other shells' entries", async (command, wanted) => {
  const cwd = tempDirectory({ history: 'old\n' });
  await interact(`: secret\necho other >> history\n${command}\n`, { cwd });
  const lines = (text) => text.split('\n').sort();
  expect(lines(readFileSync(join(cwd, 'history'), 'utf8'))).toEqual(lines(wanted));
});

test('a deleted entry leaves a file that has been rewritten meanwhile', async () => {
  const cwd = tempDirectory({ history: 'older\n: secret too\n' });
  await interact(': secret\nsed -i 1d history\nhistory -c\n', { cwd });
  expect(readFileSync(join(cwd, 'history'), 'utf8')).toBe(': secret too\n');
});

test('what history -a has saved outlasts history -c', async () => {
  const stdin = ': kept\nhistory -a; history -c; history -r\nfc -ln 1 1\n';
  expect(await interact(stdin)).toBe('\t : kept\n');
});

test("an existing file opens whole, whatever limits ~/.bashrc sets for bash's file", async () => {
  const stored = 'plain\n#1700000000\nstamped\n#1700000001\nfor x in a\ndo :\ndone\ncafé\n';
  const path = '.local/share/oils/osh_history';
  const cwd = tempDirectory({ [path]: '', '.bashrc': 'HISTSIZE=1 HISTFILESIZE=1' });
  writeFileSync(join(cwd, path), stored);
  const listed = await interact('. ~/.bashrc; fc -l\n', { cwd, env: { PS1: '' } });
  expect(listed).toBe('1\t plain\n2\t stamped\n3\t for x in a\ndo :\ndone\n4\t café\n');
  expect(readFileSync(join(cwd, path), 'utf8')).toBe(`${stored}. ~/.bashrc; fc -l\n`);
});

test.each([
  'printf other >> history',
  'printf other > history',
  'printf other > new; mv new history',
])('after %s the next entry still has a line of its own', async (command) => {
  const cwd = tempDirectory();
  await interact(`: first\n${command}\n: next\n`, { cwd });
  expect(readFileSync(join(cwd, 'history'), 'utf8')).toMatch(/(^|\n)other\n: next\n$/);
});

test('a suggestion changes as soon as the typing leaves it', async () => {
  const files = { history: `: one old\n${': filler\n'.repeat(600)}: one new\n` };
  const terminal = await openTerminal({ rc: 'HISTFILE=history', files });
  for (const [typed, line] of [
    [': o', ': one new'],
    ['ne ', ': one new'],
    ['o', ': one old'],
    [keys.backspace, ': one new'],
  ]) {
    terminal.type(typed);
    await terminal.shows(`$ ${line}`);
  }
});

test('Ctrl-R finds a match again once the query that failed is shortened', async () => {
  const terminal = await openTerminal({ rc: `${rc}; shopt -u history_list` });
  terminal.type(ctrl('r'), 'onzz');
  await terminal.shows("(failed reverse-i-search)`onzz': echo one");
  terminal.type(keys.backspace, keys.backspace, 'e');
  await terminal.shows("(reverse-i-search)`one': echo one");
});

test('a search sees an old entry as it has been edited', async () => {
  const files = { history: ': a\n: b\n' };
  const terminal = await openTerminal({ rc: 'HISTFILE=history; shopt -u history_list', files });
  terminal.type(ctrl('p'), keys.backspace, 'new', ctrl('n'), ctrl('r'), 'new');
  await terminal.shows("(reverse-i-search)`new': : new");
  terminal.type(ctrl('g'), ctrl('r'), 'b');
  await terminal.shows("(failed reverse-i-search)`b':");
});

test('a subshell lists history, and changes only its own', async () => {
  const stdin = `: a\necho $(history 1)\n(HISTSIZE=1; history; history -s b)\nfc -ln 1 1\n`;
  expect(await interact(stdin)).toBe(
    '2 echo $(history 1)\n    3  (HISTSIZE=1; history; history -s b)\n\t : a\n',
  );
});
