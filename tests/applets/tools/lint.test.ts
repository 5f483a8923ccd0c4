import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readLibrary } from '../../../src/applets/tools/scripts/library.ts';
import { type Language, languageOf } from '../../../src/lang/tools/analysis/dialect.ts';
import { Program } from '../../../src/lang/tools/analysis/program.ts';
import { lint, rules } from '../../../src/lang/tools/lint/lint.ts';
import { Subject } from '../../../src/lang/tools/lint/rule.ts';
import { staticContext } from '../../../src/lang/parse/context.ts';
import { parseScript } from '../../../src/lang/parse/script.ts';
import { Source } from '../../../src/lang/text/source.ts';
import { projectRoot, runApplet, tempDirectory } from '../../support/shell.ts';

const library = readLibrary();

function broken(
  code: string,
  language: Language = languageOf('', code) ?? 'osh',
  isPedantic = false,
) {
  const script = parseScript(
    new Source('t', code),
    staticContext(language === 'ysh' ? 'ysh' : 'osh'),
  );
  return lint(new Subject(new Program(script, '/t', () => null), language, library), {
    isPedantic,
  }).map(({ rule }) => rule);
}

test.each(rules)(
  '$name finds its example, and not the mended one',
  ({ name, only, example, isPedantic }) => {
    const [bad, good] = example.map((code) =>
      broken(code, only === 'ysh' ? 'ysh' : undefined, isPedantic),
    );
    expect(bad).toContain(name);
    expect(good).not.toContain(name);
  },
);

test('the manual describes every rule', async () => {
  const { stdout } = await runApplet(['lint', '--explain', 'all']);
  expect(readFileSync(join(projectRoot, 'docs/lint-rules.md'), 'utf8')).toContain(stdout);
  expect((await runApplet(['osh', '-c', 'help dangerous-rm'])).stdout).toMatch(
    'root of the file system',
  );
});

test.each([
  'n=3; sleep $n; exit $?',
  'flags="-l -a"; ls $flags',
  '#!/bin/bash\nfill() { printf -v "$1" x; }\nfill answer; echo "$answer"',
  '#!/bin/bash\nfile=x; trap \'rm "$file"\' EXIT',
  '#!/bin/bash\nsource "$1"; echo "$setting"',
  'set -e; cd build; make',
  'echo usage; exit $?',
  'echo a; if make; then :; else echo $?; fi',
  'rm -f "$1/$2"',
  'make 2>&1 >/dev/null | grep x',
  '#!/usr/bin/env ysh\nsource $LIB_YSH/stream.ysh\neach-line { echo $_line $column }',
  'fold -w ${COLUMNS:-80}; n=9; n=$(expr $n - 1); sleep $n',
  'while read -r -u 3 host; do ssh "$host" true; done 3<hosts',
  'while read -r host; do tar c . | ssh "$host" tar x; done',
  'for x in "$@"; do echo $((10#08 + 0x09 + 1$x)); done',
  'x=$x env "$x"; [ a -nt b ]; return -1',
  'alias first=\'awk "{print \\$1}"\'',
])('no false alarm: %s', (code) => expect(broken(code)).toEqual([]));

test.each([
  ['[ grep -q x file ]', 'malformed-test'],
  ['[ "$1" =~ x ]', 'malformed-test'],
  ['((1 -lt 2))', 'malformed-test'],
  ['mode=$1; [[ mode == fast ]]', 'useless-comparison'],
  ['[[ $1 != a || $1 != b ]]', 'useless-comparison'],
  ['echo $((1 + 09))', 'octal-number'],
  ['exit 256', 'invalid-status'],
  ['case $1 in 2.*) ;; 2.6.*) ;; esac', 'shadowed-pattern'],
])('%s breaks %s', (code, rule) => expect(broken(code)).toEqual([rule]));

test('what follows exec in another language is not linted', async () => {
  const stdin = '#!/bin/sh\nexec perl -x "$0"\n#!perl\nprint("hi");\n';
  expect(await runApplet(['lint'], { stdin })).toMatchObject({ stdout: '', status: 0 });
});

test.each([
  'cp $1 . # lint: disable=unquoted-expansion',
  'true\n# lint: disable=unchecked-cd,unquoted-expansion\nf() {\n  cd $1\n  ls\n}',
  'cp $1 .\n# lint: disable-file=unquoted-expansion',
  '#!/bin/sh\n# shellcheck disable=SC2086\ntrue\ncp $1 .',
])('a comment silences: %s', (code) => expect(broken(code)).toEqual([]));

test('a comment silences only the next command', () =>
  expect(broken('# lint: disable=unquoted-expansion\ncp $1 .\ncp $2 .')).toHaveLength(1));

describe('--fix rewrites an older spelling, and the script prints the same', () => {
  test.each([
    ['var a = %(x y)\necho @a', 'var a = :| x y |\necho @a'],
    ['echo $[1 == 1] $[(1) != 2]', 'echo $[1 === 1] $[(1) !== 2]'],
    [
      'var d = {k: 1}\necho $[d->k]\nfor k in @d { echo $k }',
      'var d = {k: 1}\necho $[d.k]\nfor k in (d) { echo $k }',
    ],
    [
      'var a = []\nappend :a x\nappend :a y z\n_ a.append(1)\necho @a',
      "var a = []\ncall a->append('x')\ncall a->extend(:| y z |)\ncall a->append(1)\necho @a",
    ],
    ["echo $len('ab') @split('c d')", "echo $[len('ab')] @[split('c d')]"],
    ["echo $'a\\tb'", "echo u'a\\tb'"],
    ["cat << '''\n  a\n  '''", "cat <<< '''\n  a\n  '''"],
    [
      "echo '[1]' | json read :d\njson write :d\njson write --indent 4 (d)",
      "echo '[1]' | json read (&d)\njson write (d)\njson write (d, space=4)",
    ],
    [
      'echo a | read :x\necho b | read --line\necho $x $_line',
      'echo a | read --raw-line (&x)\necho b | read --raw-line\necho $x $_reply',
    ],
    [
      'proc p(w, :out) { setref out = w }\nvar x = 0\np a :x\necho $x',
      'proc p(w; out) { call out->setValue(w) }\nvar x = 0\np a (&x)\necho $x',
    ],
  ])('%s', async (before, after) => {
    const cwd = tempDirectory({ 'a.ysh': before });
    const original = await runApplet(['ysh', 'a.ysh'], { cwd });
    expect(await runApplet(['lint', '--fix', 'a.ysh'], { cwd })).toMatchObject({
      stdout: '',
      status: 0,
    });
    expect(readFileSync(join(cwd, 'a.ysh'), 'utf8')).toBe(after);
    expect(await runApplet(['ysh', 'a.ysh'], { cwd })).toEqual({ ...original, status: 0 });
  });
});

test('a call is checked against a proc from another file', async () => {
  const files = {
    'a.ysh': 'source $_this_dir/b.ysh\ngreet\n',
    'b.ysh': 'proc greet (name) { echo $name }\n',
  };
  expect(await runApplet(['lint', 'a.ysh'], { files })).toEqual({
    stdout:
      'a.ysh:2:1: error: words of greet: expected 1, found 0 [wrong-arity]\n  greet\n  ^~~~~\n',
    stderr: '',
    status: 1,
  });
});

test('JSON and SARIF count characters', async () => {
  const run = async (format: string) =>
    JSON.parse((await runApplet(['lint', '--format', format], { stdin: 'cp é $1\n' })).stdout);
  const region = { startLine: 1, startColumn: 6, endLine: 1, endColumn: 8 };
  expect(await run('json')).toMatchObject([
    { ...region, rule: 'unquoted-expansion', fix: { safe: false } },
  ]);
  expect((await run('sarif')).runs[0].results).toMatchObject([
    {
      ruleId: 'unquoted-expansion',
      level: 'warning',
      locations: [{ physicalLocation: { region } }],
    },
  ]);
});

test('oils.json turns rules off and excludes files', async () => {
  const settings = JSON.stringify({
    exclude: ['vendor/**'],
    rules: { 'unquoted-expansion': 'off' },
  });
  const files = { 'oils.json': settings, 'a.sh': 'cp $1 .\n', 'vendor/b.sh': 'if\n' };
  expect(await runApplet(['lint', '.'], { files })).toEqual({ stdout: '', stderr: '', status: 0 });
});

test('a syntax error gives status 2', async () => {
  expect(await runApplet(['lint'], { stdin: 'fi\n' })).toMatchObject({
    stdout: expect.stringContaining('[syntax]'),
    status: 2,
  });
});
