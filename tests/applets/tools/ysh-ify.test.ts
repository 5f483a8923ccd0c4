import { expect, test } from 'vitest';
import { runApplet } from '../../support/shell.ts';

async function translate(stdin: string) {
  const { stdout, stderr } = await runApplet(['ysh-ify'], { stdin });
  expect(stderr).toBe('');
  return stdout;
}

test('a careful script becomes plain YSH', async () => {
  const script = [
    '#!/bin/bash',
    'set -eu',
    'total=0 # so far',
    'add() {',
    '  local label="item $1"',
    '  total=$((total + 2))',
    '  echo "$label"',
    '}',
    'for name in a b; do add "$name"; done',
    'case $total in 4) echo "$HOME"/four ;; *) echo other ;; esac',
  ];
  expect((await translate(script.join('\n'))).split('\n')).toEqual([
    '#!/usr/bin/env ysh',
    '',
    'set -eu',
    'var total = 0 # so far',
    'proc add (arg1) {',
    '  var label = "item ${arg1}"',
    '  setglobal total = total + 2',
    '  echo $label',
    '}',
    'for name in a b { add $name }',
    'case ("$total") {',
    '  4 { echo "$[ENV.HOME]/four" }',
    '  (else) { echo other }',
    '}',
    '',
  ]);
});

test('what stays shell is marked', async () => {
  expect(await translate('[[ $1 =~ ^a ]] && echo a\n')).toMatch(
    /shopt --unset no_parse_dbracket[^]*# TODO\(ysh-ify\): replace \[\[ \]\].*\n\[\[ \$1 =~/,
  );
});

test.each(['var x = 1', 'shopt --set ysh:upgrade\nif true { echo a }'])(
  'a script that is partly YSH is refused: %s',
  async (stdin) => {
    expect(await runApplet(['ysh-ify'], { stdin })).toMatchObject({
      stderr: expect.stringContaining("already uses YSH's syntax"),
      status: 2,
    });
  },
);

test.each([
  ['a failure does not end it', 'false; x=$(exit 3); echo $? $unset'],
  ['words are still split and globbed', 'list="a  b"; printf "<%s>" $list *.none'],
  ['a callee sees a local', 'show() { echo $x; }; f() { local x=in; show; }; x=out; f; show'],
  ['a function takes any arguments', 'f() { echo "${1:-none}" $#; }; g() { f "$@"; }; g; g a b'],
  ['the environment comes in and goes out', 'echo $GIVEN ${ABSENT:-d}; export NEW=1; printenv NEW'],
  ['an exported variable may change', 'export A=1; A=2; printenv A; GIVEN=changed; printenv GIVEN'],
  ['the last stage is a subshell', 'n=0; echo a | read -r v; echo b | { n=1; }; echo "[$v]" $n'],
  ["YSH's sigils stay text", "echo @a [x] { } r'y' = a\\b $"],
  ['eval runs shell code', "eval 'x=`echo 1`; [[ $x ]] && echo $((x + 1))'"],
  [
    'conditions',
    'if (exit 1); then :; elif [ a = a -a b ]; then echo y; fi; until [[ -d / ]]; do :; done',
  ],
  ['a glob may start with a bracket', "touch a1; echo [a]* @$GIVEN r'x'$GIVEN $'\\t'"],
  ['a loop variable outlives its loop', 'f() { for i in a b; do :; done; echo $i; }; f'],
  ['an environment variable is still split', 'printf "<%s>" ${ABSENT:-a b}'],
  ['an assignment as a condition', 'if x=$(echo 1); then echo $x; fi'],
  ["a function with the name of YSH's keyword", 'call() { echo "$1"; }; call me'],
  ['arrays and flags of echo', 'a=(x "y z"); echo -n "${a[@]:1}" ${#a[@]}'],
  ['lastpipe', 'echo a | read -r u; shopt -s lastpipe; echo b | read -r v; echo "[$u$v]"'],
  ['nocasematch', 'shopt -s nocasematch; [[ a == A ]] && echo same'],
  ['here-documents', 'x=1\nwhile read -r l <<E; do echo "$l"; break; done\n$x $GIVEN\nE'],
])('the translation behaves the same: %s', async (_, script) => {
  const options = { files: { old: script, new: await translate(script) }, env: { GIVEN: 'given' } };
  const before = await runApplet(['bash', 'old'], options);
  expect(before.stdout).not.toBe('');
  expect(await runApplet(['ysh', 'new'], options)).toEqual(before);
});
