import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { alt, ctrl, keys, openTerminal } from '../../support/terminal.ts';

const { left, right, up, escape, backspace } = keys;

/** Each row is what is typed, and the line that results, with `|` at the cursor. */
function editingTests(rc, rows) {
  test.each(Object.entries(rows))('%s', async (_, [typed, wanted]) => {
    const terminal = await openTerminal({ rc });
    terminal.type(typed);
    await terminal.shows(`$ ${wanted.replace('|', '')}`.trimEnd());
    await terminal.until(terminal.cursor).toEqual([0, 2 + wanted.indexOf('|')]);
  });
}

editingTests('', {
  'moving and inserting': [`bc${ctrl('a')}a${ctrl('e')}e${left}d`, 'abcd|e'],
  'cuts in a row are yanked together': [
    `a b c${ctrl('w')}${ctrl('w')}${ctrl('a')}${ctrl('y')}`,
    'b c|a',
  ],
  'yank-pop': [`one${ctrl('u')}two${ctrl('u')}${ctrl('y')}${alt('y')}`, 'one|'],
  'undo goes back a word at a time': [`one two three${ctrl('_')}`, 'one two|'],
  'transposing words and characters': [`ab cd${alt('t')}${ctrl('t')}`, 'cd ba|'],
  case: [`ab cd${ctrl('a')}${alt('u')}${alt('c')}`, 'AB Cd|'],
  'a numeric argument': [`${alt('1')}2x${alt('3')}${backspace}`, 'xxxxxxxxx|'],
  'a keyboard macro': [`${ctrl('x')}(ab${ctrl('x')})${ctrl('x')}e`, 'abab|'],
  'an unknown function key types nothing': ['a\x1b[24;5~b', 'ab|'],
  'a control character is spelled out': [`${ctrl('v')}${ctrl('a')}`, '^A|'],
});

editingTests('set -o vi', {
  'vi: operators with motions and counts': [`a b c d e${escape}0d2wcwX${escape}`, '|X d e'],
  'vi: dot repeats an insertion': [`a${escape}Abc${escape}.`, 'abcb|c'],
  'vi: find, delete and put': [`a-b-c${escape}0f-;Dp`, 'a-b-|c'],
  'vi: a change is undone whole': [`one two${escape}bcwsix${escape}u`, 'one |two'],
  'vi: text objects': [`x "a b" y${escape}Fbci"z${escape}`, 'x "|z" y'],
  'vi: replace and change case': [`abc${escape}0~rx`, 'A|xc'],
});

editingTests(
  `swap() { READLINE_LINE="<$READLINE_LINE>"; READLINE_POINT=1; }
   bind -x '"\\C-t": swap'; bind '"\\C-xq": "\\"\\"\\C-b"' 'Meta-p: kill-whole-line'`,
  {
    'bind -x changes the line': [`ab${ctrl('t')}`, '<|ab>'],
    'bind makes macros': [`${ctrl('x')}qa`, '"a|"'],
    'bind takes key names': [`ab${alt('p')}c`, 'c|'],
  },
);

test('inputrc is read, with its conditions', async () => {
  const inputrc = '$if mode=vi\r\n"a": "vi"\r\n$else\r\n"q": "text"\r\n$endif\r\n';
  const terminal = await openTerminal({ files: { '.inputrc': inputrc } });
  terminal.type('aq');
  await terminal.shows('$ atext');
});

test('an unfinished command goes on, and its earlier lines can be edited', async () => {
  const terminal = await openTerminal();
  terminal.type('for x in a\rdo echo $x\rdone', up, up, ctrl('e'), ' b\r');
  await terminal.shows('$ for x in a b\n> do echo $x\n> done\na\nb\n$');
  terminal.type(ctrl('l'), up);
  await terminal.shows('$ for x in a b\n> do echo $x\n> done');
});

test('pasted text waits for Enter', async () => {
  const terminal = await openTerminal();
  terminal.type('\x1b[200~echo a\recho b\x1b[201~');
  await terminal.shows('$ echo a\n> echo b');
  terminal.type('\r');
  await terminal.shows('$ echo a\n> echo b\na\nb\n$');
});

test('wide and combining characters wrap and are deleted whole', async () => {
  const terminal = await openTerminal({ columns: 10 });
  terminal.type('a日本語語e\u0301');
  await terminal.shows('$ a日本語\n語e\u0301');
  terminal.type(backspace, backspace);
  await terminal.shows('$ a日本語');
  await terminal.until(terminal.cursor).toEqual([0, 9]);
  terminal.type('b');
  await terminal.until(terminal.cursor).toEqual([1, 0]);
});

test('the line is laid out again when the window changes', async () => {
  const terminal = await openTerminal({ columns: 40 });
  terminal.type('echo $COLUMNS');
  await terminal.shows('$ echo $COLUMNS');
  terminal.resize(20);
  terminal.type(' abcdefgh\r');
  await terminal.shows('$ echo $COLUMNS abcd\nefgh\n20 abcdefgh\n$');
});

test('rows that a narrow window pushed off the top are erased when they come back', async () => {
  const terminal = await openTerminal({ columns: 40 });
  terminal.type('echo 0123456789 0123456789');
  await terminal.shows('$ echo 0123456789 0123456789');
  // The emulator does not reflow the cursor's line, so its cursor stays on the top row, as tmux's does.
  terminal.resize(20);
  await terminal.shows('$ echo 0123456789 01\n23456789');
  // This stands for the row that tmux brings back.
  terminal.emulator.write('\x1b[H\x1b[J$ echo 0123456789 01\r\n$ echo 0123456789');
  await terminal.shows('$ echo 0123456789 01\n$ echo 0123456789');
  terminal.resize(40);
  await terminal.shows('$ echo 0123456789 0123456789');
});

test('keys typed while the window changes are not echoed twice', async () => {
  const terminal = await openTerminal();
  const text = 'abcdefghijklmnopqrstuvwxyz0123456789';
  terminal.type('(for i in {1..20000}; do kill -WINCH $$; done &)\r');
  await terminal.shows(/\n\$$/);
  for (const key of `: ${text}`) {
    terminal.type(key);
    await new Promise((done) => setTimeout(done, 1));
  }
  terminal.type('\r');
  await terminal.shows(new RegExp(`^[^\n]*\n\\$ : ${text}\n\\$$`));
});

test('a text taller than the window scrolls', async () => {
  const terminal = await openTerminal({ rows: 4 });
  terminal.type('\x1b[200~a\rb\rc\rd\re\x1b[201~');
  await terminal.shows('> c\n> d\n> e');
  terminal.type(up, up, up, up);
  await terminal.shows('$ a\n> b\n> c');
});

test('an unknown command is red, and a known one green', async () => {
  const terminal = await openTerminal();
  terminal.type('ech');
  await terminal.until(() => terminal.cell(0, 2).getFgColor()).toBe(1);
  terminal.type('o');
  await terminal.until(() => terminal.cell(0, 2).getFgColor()).toBe(2);
});

test('the right arrow accepts a suggestion, and Enter does not', async () => {
  const terminal = await openTerminal({ rc: 'history -s "echo one two"' });
  terminal.type('echo o');
  await terminal.shows('$ echo one two');
  terminal.type('\recho one', right, '\r');
  await terminal.shows('$ echo o\no\n$ echo one two\none two\n$');
});

test.each([{ env: { NO_COLOR: '1' } }, { rc: 'shopt -u highlight autosuggest' }])(
  'colour and suggestions can be switched off: %j',
  async (options) => {
    const terminal = await openTerminal(options);
    terminal.type('echo one\recho');
    await terminal.shows('$ echo one\none\n$ echo');
    expect(terminal.cell(2, 2).isFgDefault()).toBe(true);
  },
);

test('a dumb terminal gets plain lines', async () => {
  const terminal = await openTerminal({ env: { TERM: 'dumb' } });
  terminal.type('echo a\r');
  await terminal.shows('$ echo a\na\n$');
});

test('output without a final newline is kept', async () => {
  const terminal = await openTerminal();
  terminal.type('printf abc\r');
  await terminal.shows('$ printf abc\nabc%\n$');
});

test('the line can be edited in $EDITOR', async () => {
  const terminal = await openTerminal({ rc: 'EDITOR="sed -i s/a/b/"' });
  terminal.type('echo a', ctrl('x'), ctrl('e'));
  await terminal.shows('$ echo b\nb\n$');
});

test('read -e edits its line', async () => {
  const terminal = await openTerminal({ args: `osh -c 'read -e -p "? " -i ac x; echo "<$x>"'` });
  terminal.type(left, 'b\r');
  await terminal.shows('? abc\n<abc>');
});

test.each(['exit\r', ctrl('d'), ctrl('t'), '(sleep 0.2; kill -HUP $$) &\r'])(
  'the terminal is restored after %j',
  async (typed) => {
    const args = `osh -c 'a=$(stty -g); "$OILS" osh --rcfile .rc; [ $a = $(stty -g) ] && echo same'`;
    const terminal = await openTerminal({ args, rc: `bind -x '"\\C-t": exit'` });
    terminal.type(typed);
    await terminal.shows(/same$/);
  },
);

test('inputrc ignores letter case and trailing blanks', async () => {
  const inputrc = 'set Editing-Mode Vi \n$If mode=VI \n"\\C-t": Beginning-Of-Line \n$EndIf\n';
  const terminal = await openTerminal({ files: { '.inputrc': inputrc } });
  terminal.type('2', ctrl('t'), '1');
  await terminal.shows('$ 12');
});

test('the keys that stty sets edit the line', async () => {
  const terminal = await openTerminal({ rc: 'stty erase ^T kill ^B' });
  terminal.type('gone', ctrl('b'), '123', ctrl('t'));
  await terminal.shows('$ 12');
});

test('the line is still edited on the screen after exec 2>file', async () => {
  const terminal = await openTerminal();
  terminal.type('exec 2>errors\rcho a', ctrl('a'), 'e\r');
  await terminal.shows('$ exec 2>errors\n$ echo a\na\n$');
  expect(terminal.read('errors')).toBe('');
});

test("Ctrl-L clears the screen in vi's insert mode, though it is not bound there", async () => {
  const terminal = await openTerminal({ rc: 'set -o vi' });
  terminal.type('bind -q clear-screen\r');
  await terminal.shows(/not bound/);
  terminal.type(ctrl('l'));
  await terminal.shows('$');
});

test('an editor written in shell code gets every byte, and can hide ours', async () => {
  const rc = String.raw`key() { printf '<%s>' $1; }; exec 2>/dev/null; printf go
    bind -x '"\C-m": key enter'; bind -x '"\303": key lead'; bind -x '"\251": key tail'
    bind '"\e[": "\303"'; bind -x '"Q": key Q'`;
  const terminal = await openTerminal({ rc });
  await terminal
    .until(() => execFileSync('stty', ['-F', terminal.read('.tty').trim()], { encoding: 'utf8' }))
    .toMatch('-icanon');
  terminal.type('é\x1b[Q\r');
  await terminal.shows('go<lead><tail><lead><Q><enter>');
});

test('keys that come before the terminal reports its cursor are kept', async () => {
  const terminal = await openTerminal({ columns: 40 });
  terminal.emulator.parser.registerCsiHandler({ final: 'n' }, () => {
    terminal.type('x', '\x1b[1;9R', 'y');
    return true;
  });
  terminal.type('echo 0123456789 0123456789');
  await terminal.shows('$ echo 0123456789 0123456789');
  terminal.resize(20);
  await terminal.shows('$ echo 0123456789 01\n23456789xy');
});
