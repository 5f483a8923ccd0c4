import { expect, test } from 'vitest';
import { ctrl, keys, openTerminal } from '../../support/terminal.ts';

test('the default prompt shows the directory, the branch and a failure', async () => {
  const files = {
    'repo/.git/HEAD': 'ref: refs/heads/fix/$(echo)\n',
    'repo/src/file': '',
    'tree/.git': 'gitdir: ../detached\n',
    'detached/HEAD': '0123456789abcdef\n',
  };
  const terminal = await openTerminal({ args: 'osh', files });
  terminal.type('cd repo/src; (exit 3)\r\rcd ~/tree\r');
  await terminal.shows(
    /^~ . cd.*\n~\/repo\/src \(fix\/\$\(echo\)\) \[3\] .\n~\/repo\/src \(fix\/\$\(echo\)\) . cd ~\/tree\n~\/tree \(0123456\) .$/,
  );
});

test('a syntax error shows as a failure', async () => {
  const terminal = await openTerminal({ rc: String.raw`PS1='>\{status} '` });
  terminal.type('fi\r');
  await terminal.shows(/\n> \[2\]$/);
});

test('a long command shows its duration', async () => {
  const terminal = await openTerminal({ rc: String.raw`PS1='>\{duration} '` });
  terminal.type('sleep 2\r');
  await terminal.shows(/\n> \d+s$/);
});

test('RPS1 gives way to a long line, and comes back', async () => {
  const terminal = await openTerminal({ rc: "RPS1='日本$?'", columns: 20 });
  await terminal.shows('$             日本0');
  terminal.type(': 3456789012');
  await terminal.shows('$ : 3456789012');
  terminal.type(ctrl('u'), 'false\r');
  await terminal.shows('$ false       日本0\n$             日本1');
});

test('the terminal is told the directory and where commands start and end', async () => {
  const terminal = await openTerminal({ files: { 'a b/file': '' } });
  terminal.type('cd a*; false\r');
  const reports = () =>
    terminal.received().match(/(?<=\](?:133;|7;.*?))(?:[ABC]|D;\d+|\/a%20b)(?=\p{Cc})/gu);
  await terminal.until(() => reports()?.join(' ')).toBe('A B C D;1 /a%20b A B');
});

test.each([{ rc: 'shopt -u terminal_reports' }, { args: 'bash --rcfile .rc' }])(
  'nothing is reported with %j',
  async (options) => {
    const terminal = await openTerminal(options);
    expect(terminal.received()).not.toMatch(/\]7;|\]133;/);
  },
);

test('what PROMPT_COMMAND prints stays in front of the prompt until the line is long', async () => {
  const terminal = await openTerminal({ rc: 'PROMPT_COMMAND="printf [x]"', columns: 20 });
  terminal.type(': ac', keys.left, 'b');
  await terminal.shows('[x]$ : abc');
  terminal.type('01234567890123456');
  await terminal.shows('$ : ab01234567890123\n456c');
});

test.each(["PROMPT_COMMAND='echo go; sleep 60'", "PS1='$(echo go >&2; sleep 60)'"])(
  'Ctrl-C ends %s',
  async (rc) => {
    const terminal = await openTerminal({ rc });
    terminal.type(ctrl('c'));
    await terminal.shows(/[$#]$/);
    terminal.type('echo $((6 * 7))\r');
    await terminal.shows(/\n42\n/);
  },
);

test('a command that is entered during a slow prompt runs without it', async () => {
  const terminal = await openTerminal({ rc: "PS1='$(echo go >&2; sleep 60)'" });
  terminal.type('echo $((6 * 7))\r');
  await terminal.shows(/\n42\n/);
});

test('a prompt that stays the same is expanded afresh each time', async () => {
  const terminal = await openTerminal({ rc: "n=0 PS1='${n}:\\#:$(w)> '; w() { echo f; }" });
  terminal.type("n=1; alias w='echo a'\r", "PS1='${n}> '\r", 'n=2\r');
  await terminal.shows(/^0:1:f> .*\n1:2:a> .*\n1> n=2\n2>$/);
});
