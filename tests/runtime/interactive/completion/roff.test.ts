import { expect, test } from 'vitest';
import { parsePage } from '../../../../src/runtime/interactive/completion/roff.ts';

const flagsOf = (lines) => Object.fromEntries(parsePage('tool', lines.join('\n')).flags);

test.each([
  ['TP', ['.TP', String.raw`\fB\-w\fR, \fB\-\-width\fR=\fI\,N\/\fR`, 'Set the width. More.']],
  [
    'font macros',
    ['.TP', String.raw`.BR \-w ", " \-\-width= N`, 'Set the', '.I width', '.PP', 'x'],
  ],
  ['IP', [String.raw`.IP "\-w, \-\-width=<n>" 4`, '.IX Item "w"', 'Set the width.']],
  [
    'DocBook',
    ['.PP', String.raw`\-w, \-\-width=<n>`, '.RS 4', String.raw`Set the width\&.`, '.RE'],
  ],
  ['shared text', ['.TP', '.B -w', '.TQ', '.B --width=N', 'Set the width']],
  ['mdoc', ['.It Fl w , Fl -width Ns = Ns Ar n', 'Set the', '.Ar width .']],
])('flags are found in %s', (_, lines) => {
  expect(flagsOf(lines)).toEqual({ '-w': 'Set the width', '--width=': 'Set the width' });
});

test('a dot that is a word does not end the description', () => {
  expect(flagsOf(['.TP', '-A', 'skip . and .. too. More'])).toEqual({ '-A': 'skip . and .. too' });
});

test('a flag that can be negated is listed both ways', () => {
  expect(Object.keys(flagsOf(['.TP', '--[no-]color', 'x']))).toEqual(['--color', '--no-color']);
});

test('subcommands are the words of a section about commands', () => {
  const text =
    '.SH FILES\n.TP\nconfig\nx\n.SH COMMANDS\n.TP\ntool-add(1)\nAdds.\n.TP\nrm FILE\nRemoves.';
  const { subcommands, words } = parsePage('tool', text);
  expect([...subcommands].map((name) => [name, words.get(name)])).toEqual([
    ['add', 'Adds'],
    ['rm', 'Removes'],
  ]);
});
