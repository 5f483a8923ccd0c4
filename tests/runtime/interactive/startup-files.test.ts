import { expect, test } from 'vitest';
import { runApplet } from '../../support/shell.ts';
import { keys, openTerminal } from '../../support/terminal.ts';

const bashrc = { '.bashrc': 'echo bashrc' };
const oshrc = '.config/oils/oshrc';
const profile = { '.profile': '. ~/.bashrc' };
const ssh = { SSH_CLIENT: '192.0.2.1 50000 22', SHLVL: '' };

test.each([
  ['osh with no oshrc', 'osh -i', {}, {}, 1],
  ['osh with an empty oshrc', 'osh -i', { [oshrc]: '' }, {}, 0],
  ['osh with only oshrc.d', 'osh -i', { [`${oshrc}.d/a`]: '' }, {}, 0],
  ['osh --norc', 'osh --norc -i', {}, {}, 0],
  ['ysh', 'ysh -i', {}, {}, 0],
  ['a script', 'osh', {}, {}, 0],
  ['a login osh whose profile sources it', 'osh -l -i', profile, {}, 1],
  ['a login osh whose oshrc does too', 'osh -l -i', { ...profile, [oshrc]: '. ~/.bashrc' }, {}, 1],
  ['bash under sshd', 'bash', {}, ssh, 1],
  ['osh as the shell that sshd starts', 'osh', {}, { ...ssh, SHELL: '/bin/osh' }, 1],
  ['any other osh under sshd', 'osh', {}, { ...ssh, SHELL: '/bin/sh' }, 0],
  [
    'an osh that it starts',
    'osh -i',
    { '.bashrc': 'echo bashrc; exec "$OILS" osh -i -c :' },
    {},
    1,
  ],
  ['a nested bash under sshd', 'bash', {}, { ...ssh, SHLVL: '1' }, 0],
  ['sh under sshd', 'sh', {}, ssh, 0],
])('how often ~/.bashrc is read by %s', async (_, command, files, env, times) => {
  const args = [...command.split(' '), '-c', 'true'];
  const { stdout } = await runApplet(args, { files: { ...bashrc, ...files }, env });
  expect(stdout.match(/^bashrc$/gm)?.length ?? 0).toBe(times);
});

test("a first run recalls bash's history, and never writes to it", async () => {
  const files = {
    '.bashrc': "PS1='$ '; export HISTFILE=~/.bash_history; PROMPT_COMMAND='history -a'",
    '.bash_history': 'echo from bash\n',
  };
  const terminal = await openTerminal({ args: 'osh', files });
  terminal.type(keys.up, ' again\r');
  await terminal.shows('$ echo from bash again\nfrom bash again\n$');
  expect(terminal.read('.bash_history')).toBe('echo from bash\n');
  expect(terminal.read('.local/share/oils/osh_history')).toBe(
    'echo from bash\necho from bash again\n',
  );
});

test("a set-up with an oshrc does not get bash's history", async () => {
  const files = { [oshrc]: "PS1='$ '", '.bash_history': 'echo from bash\n' };
  const terminal = await openTerminal({ args: 'osh', files });
  terminal.type('history\r');
  await terminal.shows('$ history\n    1  history\n$');
});
