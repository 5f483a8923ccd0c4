import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { format } from '../../../src/lang/tools/format/format.ts';
import { meaningOf } from '../../../src/lang/tools/format/meaning.ts';
import { type Dialect, staticContext } from '../../../src/lang/parse/context.ts';
import { parseScript } from '../../../src/lang/parse/script.ts';
import { Source } from '../../../src/lang/text/source.ts';
import { runApplet, tempDirectory } from '../../support/shell.ts';

function formats(dialect: Dialect, table: Record<string, [before: string, after: string]>) {
  const formatted = (code: string) =>
    format(parseScript(new Source('t', code), staticContext(dialect)));
  test.each(Object.entries(table))('%s', (_, [before, after]) => {
    expect(formatted(before)).toBe(`${after}\n`);
    expect(formatted(`${after}\n`)).toBe(`${after}\n`);
  });
}

formats('osh', {
  'one command to a line': ['a;b  &\n\n\nc   >  f', 'a\nb &\n\nc >f'],
  'then joins its condition': ['if a\nthen\nb\nelse c;fi', 'if a; then\n\tb\nelse c; fi'],
  'a short body stays on its line': [
    'f () { a ; }\ng() { a; b; }',
    'f() { a; }\ng() {\n\ta\n\tb\n}',
  ],
  'operators end lines': ['a \\\n&& b \\\n| c', 'a &&\n\tb |\n\tc'],
  'a continuation that ends a word is dropped': ['a\\\n;b', 'a\nb'],
  'continuations are kept': ['a b \\\nc', 'a b \\\n\tc'],
  'case arms': [
    'case $x in\n(a|b) c;;\n*)\nd\nesac',
    'case $x in\na | b) c ;;\n*)\n\td\n\t;;\nesac',
  ],
  'comments are aligned': ['a # 1\nbcd   # 2', 'a   # 1\nbcd # 2'],
  'a comment before then moves after it': ['if a # why\nthen b; fi', 'if a; then # why\n\tb\nfi'],
  'comments stay in arrays': ['a=(\n1 # one\n# two\n2\n)', 'a=(\n\t1 # one\n\t# two\n\t2\n)'],
  'backquotes become $( )': ['x=`a  \\`b\\``', 'x=$(a $(b))'],
  'arithmetic is spaced, but keys are not': ['((i+=m[a-b]*-2))', '((i += m[a-b] * -2))'],
  'a here-document is untouched': [
    '{\ncat << E|a\n  x  `y`\nE\n}',
    '{\n\tcat <<E | a\n  x  `y`\nE\n}',
  ],
  'one with tabs is indented': ['{\ncat <<-E\nx\nE\n}', '{\n\tcat <<-E\n\t\tx\n\tE\n}'],
  'blanks beside an expansion are kept': ['(( a=- $b+2$c*d ))', '((a=- $b+2$c*d))'],
  'a count is a plain operand': ['((a=${#b}-$#))', '((a = ${#b} - $#))'],
  'backquotes that bash must parse late are kept': ['a  `b @(c)`', 'a `b @(c)`'],
  'backquotes with an escaped quote are kept': ['a  "${b-`c \\"`}"', 'a "${b-`c \\"`}"'],
  'backquotes are kept where there are aliases': ['a  `b`\nalias b=c', 'a `b`\nalias b=c'],
  'two parentheses stay apart': ['x=$( ( a ) )', 'x=$( (a))'],
});

formats('ysh', {
  'expressions are spaced': ['var x=( a+1 )*f( b,c , n=2 )', 'var x = (a + 1) * f(b, c, n=2)'],
  'a Dict keeps its lines': [
    '= {\na:1, # one\nb : [\n2\n]\n}',
    '= {\n  a: 1, # one\n  b: [\n    2\n  ]\n}',
  ],
  'procs and blocks': ['proc p(a;b){\ncd $a { ls>f }\n}', 'proc p (a; b) {\n  cd $a { ls > f }\n}'],
  'case arms are indented': ['case (x) { (1)|(2) { a } }', 'case (x) {\n  (1) | (2) { a }\n}'],
  'a ... command keeps its lines': ['... a\n    | b\n    ;', '... a\n    | b\n    ;'],
  'CRLF is kept': ['echo  a\r\n', 'echo a\r'],
});

test.each([
  ['that does not parse', '\x00)  (\n'],
  ['that parses as commands', 'x   >  y\n'],
  ['after a marker', '__DATA__\n  a   b\n'],
])('data %s, past the exit, stays as it is', async (_, data) => {
  const stdin = `sed  1,/^__DATA__/d "$0"\nexit\n${data}`;
  const { stdout } = await runApplet(['fmt'], { stdin });
  expect(stdout).toBe(`sed 1,/^__DATA__/d "$0"\nexit\n${data}`);
});

test.each([
  ['((- $a))', '((-$a))'],
  ['((a + +b))', '((a ++b))'],
  ['((m[a b]))', '((m[ab]))'],
  ['a `b !(c)`', 'a $(b !(c))'],
])('the check on the output tells %s from %s', (...codes) => {
  const [a, b] = codes.map((code) =>
    meaningOf(parseScript(new Source('t', code), staticContext('osh'))),
  );
  expect(a).not.toBe(b);
});

test('a script that finds its data by line number is left alone', async () => {
  const cwd = tempDirectory({ 'a.sh': 'tail -n +2 "$0"; exit\ndata\n' });
  const { stderr, status } = await runApplet(['fmt', '-w', 'a.sh'], { cwd });
  expect([stderr, status]).toEqual([expect.stringContaining('fixed position'), 2]);
  expect(readFileSync(join(cwd, 'a.sh'), 'utf8')).toBe('tail -n +2 "$0"; exit\ndata\n');
});

const untidy = 'if a; then\nb\nfi\n';

test('--check lists the scripts under a directory that would change', async () => {
  const files = {
    'a.sh': untidy,
    'b.sh': 'b\n',
    'sub/run': `#!/bin/sh\n${untidy}`,
    'x.py': untidy,
  };
  expect(await runApplet(['fmt', '--check', '.'], { files })).toEqual({
    stdout: 'a.sh\nsub/run\n',
    stderr: '',
    status: 1,
  });
});

test('--diff prints a patch', async () => {
  const { stdout, status } = await runApplet(['fmt', '--diff', '-'], { stdin: untidy });
  expect([stdout, status]).toEqual([expect.stringContaining(' if a; then\n-b\n+\tb\n'), 1]);
});

test('--write keeps the mode, links and bytes', async () => {
  const cwd = tempDirectory({ 'a.sh': Buffer.from('echo  \xff\n', 'latin1') });
  chmodSync(join(cwd, 'a.sh'), 0o751);
  symlinkSync('a.sh', join(cwd, 'link'));
  expect((await runApplet(['fmt', '--write', 'link'], { cwd })).status).toBe(0);
  expect(readFileSync(join(cwd, 'a.sh'), 'latin1')).toBe('echo \xff\n');
  expect(statSync(join(cwd, 'a.sh')).mode & 0o777).toBe(0o751);
  expect(lstatSync(join(cwd, 'link')).isSymbolicLink()).toBe(true);
});

test.each([
  [
    { '.editorconfig': 'root = true\n[*]\nindent_style = space\n[*.{sh,bash}]\nindent_size = 3\n' },
    '   ',
  ],
  [
    {
      '.editorconfig':
        '\ufeff[s**]\r\nindent_style = Space\r\nindent_size = tab\r\ntab_width = 5\r\n',
    },
    '     ',
  ],
  [{ '.editorconfig': '[*]\nindent_style = tab\n', 'oils.json': '{"indent": 1}' }, ' '],
])('indentation comes from %j', async (settings, indent) => {
  const { stdout } = await runApplet(['fmt', 'sub/a.sh'], {
    files: { ...settings, 'sub/a.sh': untidy },
  });
  expect(stdout).toBe(`if a; then\n${indent}b\nfi\n`);
});

test.each([
  [{ 'a.sh': 'if\n' }, /^a\.sh:1:1: error: /],
  [{ 'a.sh': 'echo  a\r\n' }, /CRLF/],
  [{ 'a.sh': Buffer.from('\ufeffecho\n', 'utf16le') }, /UTF-16/],
  [{ 'a.sh': 'a\n', 'oils.json': '{"indnet": 2}' }, /oils\.json[^]*indnet/],
  [{ 'a.sh': 'a\n', 'oils.json': '{\n"indent": 2,\n}' }, /oils\.json:3:1: /],
  [{}, /a\.sh: no such file/],
])('unusable input gives status 2: %#', async (files, message) => {
  expect(await runApplet(['fmt', '--write', 'a.sh'], { files })).toEqual({
    stdout: '',
    stderr: expect.stringMatching(message),
    status: 2,
  });
});
