import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  executable,
  projectRoot,
  runApplet,
  runProgram,
  shellTest,
  tempDirectory,
} from '../../support/shell.ts';
import { ctrl, openTerminal } from '../../support/terminal.ts';

test('Ctrl-C drops the line being typed', async () => {
  const terminal = await openTerminal();
  terminal.type('abc');
  await terminal.shows('$ abc');
  terminal.type(ctrl('c'));
  await terminal.shows('$ abc^C\n$');
  terminal.type('echo $?\r');
  await terminal.shows(/\n130\n\$$/);
});

test.each([
  'while :; do :; done',
  'while :; do sleep 9; done',
  'read x',
  'x=$(sleep 9)',
  'cat | cat',
])('Ctrl-C stops %s', async (code) => {
  const terminal = await openTerminal();
  terminal.type(`(sleep 0.2; echo go) & ${code}; echo after\r`);
  await terminal.shows(/\ngo$/);
  terminal.type(ctrl('c'));
  await terminal.shows(/\^C\n(.*Done.*\n)?\$$/);
  terminal.type('echo $?\r');
  await terminal.shows(/\n130\n/);
});

test('a job is stopped, sent to the background and brought back', async () => {
  const terminal = await openTerminal({ files: { job: '#!/bin/sh\necho go; exec sleep 60\n' } });
  terminal.type('./job | cat\r');
  await terminal.shows(/\ngo$/);
  terminal.type(ctrl('z'));
  await terminal.shows(/\^Z\n\[1\]\+ {2}Stopped {17}\.\/job \| cat\n\$$/);
  terminal.type('exit\r');
  await terminal.shows(/There are stopped jobs.\n\$$/);
  terminal.type('bg; jobs; fg\r');
  await terminal.shows(
    /\[1\]\+ \.\/job \| cat &\n\[1\]\+ {2}Running +\.\/job \| cat &\n\.\/job \| cat$/,
  );
  terminal.type(ctrl('c'));
  await terminal.shows(/\^C\n\$$/);
});

test('a pipeline keeps the terminal when a later stage is slow to start, or fails to', async () => {
  const files = { bare: 'read line; echo "got $line"\n' };
  const terminal = await openTerminal({ files, rc: 'chmod +x bare' });
  for (const stage of ['./bare', 'sh $(echo bare)', 'sh bare <&0 2>log']) {
    terminal.type(`clear; sh -c 'echo go >&2; exec head -n 1' | ${stage}\r`);
    await terminal.shows(/(^|\n)go$/);
    terminal.type('typed\r');
    await terminal.shows(/\ngot typed\n\$$/);
  }
  terminal.type(`nosuch 2>&- | cat <absent 2>&- | sh -c 'echo go; read x </dev/tty'\r`);
  await terminal.shows(/\ngo$/);
  terminal.type(ctrl('z'));
  await terminal.shows(/Stopped.*\n(.*\n)?\$$/);
  terminal.type('fg >/dev/null; echo "<${PIPESTATUS[-1]}>"\r', 'x\n');
  await terminal.shows(/<0>\n\$$/);
});

test('a background job that reads the terminal stops, and can read it after fg', async () => {
  const terminal = await openTerminal({ rc: 'set -b' });
  terminal.type('head -n 1 &\r');
  await terminal.shows(/Stopped \(tty input\) +head -n 1\n\$$/);
  terminal.type('fg\r');
  await terminal.shows(/fg\nhead -n 1$/);
  terminal.type('x\r');
  await terminal.shows(/\nx\nx\n\$$/);
});

test('set -b reports a job that ends while the prompt is being made', async () => {
  const rc = `set -b; PROMPT_COMMAND='[[ -z $! ]] || { kill $!; while kill -0 $!; do :; done; } 2>&-'`;
  const terminal = await openTerminal({ rc });
  terminal.type('sleep 100 &\r');
  await terminal.shows(/Terminated +sleep 100\n\$$/);
});

test('a job can be killed the moment that it starts', async () => {
  const terminal = await openTerminal();
  terminal.type('for i in {1..50}; do sleep 100 & kill $!; wait $!; done 2>&-; echo "status $?"\r');
  await terminal.shows(/status 143\n/);
});

test('jobs stop even if the shell was started ignoring the signals that stop them', async () => {
  const terminal = await openTerminal({ rc: 'set -b', ignoring: 'TSTP TTIN TTOU' });
  terminal.type('head -n 1 &\r');
  await terminal.shows(/Stopped \(tty input\) +head -n 1\n\$$/);
});

test('a killed job does not leave the terminal without echo', async () => {
  const terminal = await openTerminal();
  terminal.type(`sh -c 'stty -echo; kill $$'; stty -a | grep -o -- '.echo '\r`);
  await terminal.shows(/Terminated\n echo\n\$$/);
});

test('jobs get SIGHUP when the terminal closes', async () => {
  const job = '#!/bin/sh\ntrap ": >hup; exit" HUP; echo go; sleep 20 & wait\n';
  const terminal = await openTerminal({ files: { job } });
  terminal.type('./job &\r');
  await terminal.shows(/go/);
  terminal.type('kill -HUP $$\r');
  await terminal.until(() => existsSync(join(terminal.home, 'hup'))).toBe(true);
});

shellTest('set -m gives each job of a script its own process group', {
  code: `set -m; sleep 9 | cat & read -a stat < /proc/$!/stat
    [ \${stat[4]} = $(jobs -p) ] && echo grouped; kill %1; wait; (exit 3) & sleep 9 & disown; kill $!; wait %1`,
  stdout: 'grouped\n',
  status: 3,
});

const interact = (stdin, files = {}, args = ['osh', '-i']) =>
  runApplet(args, { stdin, files, env: { PS1: '' } });

test('no error ends the shell', async () => {
  const errors = [
    ')',
    'echo ${x?}',
    'echo $((1/0))',
    'set -u; : $y',
    'f() { f; }; f',
    'exec nope',
    'return',
  ];
  const { stdout } = await interact(`${errors.join('\n')}\necho alive\n`);
  expect(stdout).toBe('alive\n');
});

test('PROMPT_COMMAND may be an array, and each part sees the last status', async () => {
  const { stdout } = await interact(
    `PROMPT_COMMAND=('echo a$?' 'echo b$?'); (exit 3)\necho $?; exit\n`,
  );
  expect(stdout).toBe('a3\nb3\n3\n');
});

test('--rcfile says so when it has no effect', async () => {
  const { stderr } = await runApplet(['osh', '--rcfile', 'rc', '-c', ':']);
  expect(stderr).toMatch(/warning: --rcfile is ignored/);
});

shellTest("a builtin's --help lists its flags, which bash-completion reads", {
  code: 'pwd --help | grep -o "^  -."',
  stdout: '  -L\n  -P\n',
});

test('start-up files depend on the name of the shell', async () => {
  const names = [
    '.bashrc',
    '.bash_profile',
    '.profile',
    '.config/oils/oshrc',
    '.config/oils/oshrc.d/a',
  ];
  const files = Object.fromEntries(names.map((name) => [name, `echo ${name}`]));
  const read = async (...args) =>
    (await interact('', files, [...args, '-c', ':'])).stdout.match(/^\..*/gm);
  expect(await read('osh', '-i')).toEqual(names.slice(3));
  expect(await read('osh', '-l')).toEqual(['.profile']);
  expect(await read('bash', '-i')).toEqual(['.bashrc']);
  expect(await read('bash', '-l', '-i')).toEqual(['.bash_profile']);
  expect(await read('osh', '--norc', '-i')).toBeNull();
});

shellTest("a directory's name in a prompt is never run", {
  code: `mkdir -p 'a/b/$(echo x)'; cd 'a/b/$(echo x)'; p='\\w \\W $((1+1))'; echo "\${p@P}"`,
  stdout: '~/a/b/$(echo x) $(echo x) 2\n',
});

test('a headless shell keeps its state and survives errors', async () => {
  const cwd = tempDirectory();
  symlinkSync(executable, join(cwd, 'osh'));
  const client = join(projectRoot, 'examples/headless-client.py');
  const outcome = await runProgram(client, ['./osh', 'x=1', 'if', 'echo $? $x'], { cwd });
  expect(outcome).toMatchObject({ stdout: 'OK\nOK\n| 2 1\nOK\n', status: 0 });
});

test('a YSH pipeline of programs is one job, and one that ends in the shell ignores Ctrl-Z', async () => {
  const files = { '.rc': "func renderPrompt(io) { return ('$ ') }" };
  const terminal = await openTerminal({ args: 'ysh --rcfile .rc', files, columns: 100 });
  terminal.type('sh -c "echo go; exec sleep 60" | cat\r');
  await terminal.shows(/\ngo$/);
  terminal.type(ctrl('z'));
  await terminal.shows(/Stopped +sh .* \| cat\n\$$/);
  terminal.type('sh -c "echo ready >&2; exec head -n 1" | read --all; echo "<$_reply>"\r');
  await terminal.shows(/\nready$/);
  terminal.type(ctrl('z'), 'x\r');
  await terminal.shows(/<x\n>\n\$$/);
});

test('Ctrl-Z ends a loop, and %1 resumes its job', async () => {
  const terminal = await openTerminal();
  terminal.type('for i in 1 2; do sh -c "echo go; read x; echo end$i"; done\r');
  await terminal.shows(/\ngo$/);
  terminal.type(ctrl('z'));
  await terminal.shows(/Stopped.*\n.*\n?\$$/);
  terminal.type('%1\r\n');
  await terminal.shows(/\nend1\n\$$/);
});

test('a stop signal that comes just as a program starts does not hang the shell', async () => {
  // This sends Ctrl-Z's signal to whichever job has the terminal, as fast as it can.
  const stopper = `while read -r -a stat </proc/$1/stat; do
    ((stat[7] == stat[4])) || kill -TSTP -- -\${stat[7]}; done 2>&-`;
  const terminal = await openTerminal({ files: { stopper } });
  terminal.type('"$OILS" osh stopper $$ & disown; s=$!\r');
  terminal.type(
    `${'env true; (env true; :); '.repeat(100)} kill $s; kill -9 $(jobs -p); >survived\r`,
  );
  await terminal.until(() => existsSync(join(terminal.home, 'survived'))).toBe(true);
});

test('TMOUT ends an idle shell', async () => {
  const terminal = await openTerminal({ rc: 'TMOUT=1' });
  await terminal.shows(/auto-logout/);
  expect(await terminal.exited).toBe(0);
});

test('autocd and cdspell find directories', async () => {
  const stdin =
    'shopt -s autocd cdspell; mkdir -p one/two\none\ncd ../oen/tw >/dev/null\necho ${PWD#~}\n';
  expect((await interact(stdin)).stdout).toBe('/one/two\n');
});

test('input that cannot be read ends the shell', async () => {
  expect((await interact('exec <&-\n')).stderr).toMatch(/\nerror: read error.*\nexit\n$/);
});

test('without a terminal, standard error is a transcript as it is in bash', async () => {
  const transcript = async (...flags) =>
    (await runApplet(['osh', ...flags, '-i'], { stdin: 'x=1\n', env: { PS1: '> ' } })).stderr;
  expect(await transcript('--norc')).toBe('> x=1\n> exit\n');
  expect(await transcript('--norc', '--noediting')).toBe('> > exit\n');
});

test('help is filled anew for a narrow window', async () => {
  const terminal = await openTerminal({ columns: 32, rows: 40 });
  terminal.type('help cd\r');
  await terminal.shows(/\n {2}-L\n {6}keep symbolic links in the\n {6}path\n/);
  await terminal.shows(/\nChanges the directory, by\ndefault to /);
});
