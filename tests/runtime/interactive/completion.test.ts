import { expect, test } from 'vitest';
import { runShell, shellTest } from '../../support/shell.ts';
import { openTerminal } from '../../support/terminal.ts';

const files = {
  "it's a file": '',
  'dir/inner': '',
  'dir/run': '#!/bin/sh\n',
  '$(x)': '',
  'me@host': '',
};
const setUp = `here=$PWD/dir; my_function() { :; }
  report() { COMPREPLY=("$1|$2|$3|$COMP_CWORD|\${COMP_WORDS[*]}"); }; complete -F report tool
  load() { complete -W loaded lazy; return 124; }; complete -F load lazy`;

test.each([
  ['cat it', ["cat it\\'s\\ a\\ file"]],
  ['cat "it', [`cat "it's a file`]],
  ["cat it\\'s\\ ", ["cat it\\'s\\ a\\ file"]],
  ['cat \\$', ['cat \\$\\(x\\)']],
  ['cat ~/dir/i', ['cat ~/dir/inner']],
  ['cat $here/i', ['cat $here/inner']],
  ['cat --file=di', ['cat --file=dir/']],
  ['cat d*/i*', ['cat dir/inner']],
  ['cat me@h', ['cat me\\@host']],
  ['cd ', ['cd dir/']],
  ['./dir/', ['./dir/run']],
  ['echo ${her', ['echo ${here}/']],
  ['if x=1 my_f', ['if x=1 my_function ']],
  ['echo a | echo $(my_f', ['echo a | echo $(my_function ']],
  ['shopt -s nullg', ['shopt -s nullglob ']],
  ['unalias -', ['unalias -a ']],
  ['a; tool -x k=v', ['a; tool -x k=tool|v|=|4|tool -x k = v ']],
  ['tool > di', ['tool > dir/']],
  ['lazy l', ['lazy loaded ']],
])('%s', async (line, wanted) => {
  const { stdout } = await runShell({ code: `${setUp}; compexport -c "$0"`, args: [line], files });
  expect(
    stdout
      .split('\n')
      .filter(Boolean)
      .map((text) => JSON.parse(text)),
  ).toEqual(wanted);
});

shellTest('YSH attributes and methods are completed', {
  shell: 'ysh',
  code: `var d = {outer: {name: 'x'}}; compexport -c '= d.outer.n'; compexport -c '= d.outer.name.upp'`,
  stdout: '"= d.outer.name"\n"= d.outer.name.upper"\n',
});

shellTest('complete prints what it was given', {
  code: `complete -A signal -o nospace -df -W "it's" -F f a; compopt +o nospace -o default a; complete -p a`,
  stdout: "complete -o default -d -f -A signal -W 'it'\\''s' -F f a\n",
});

test('Tab opens a menu, and then selects from it', async () => {
  const terminal = await openTerminal({ rc: 'complete -W "alpha alpine" echo' });
  terminal.type('echo a\t');
  await terminal.shows('$ echo alp\nalpha   alpine');
  terminal.type('\t\t');
  await terminal.shows('$ echo alpine\nalpha   alpine');
  terminal.type('\rx\r');
  await terminal.shows('$ echo alpine x\nalpine x\n$');
});

test('a completion that fails leaves the line as it was', async () => {
  const terminal = await openTerminal({ rc: 'f() { : ${x?}; } 2>/dev/null; complete -F f echo' });
  terminal.type('echo a\t\r');
  await terminal.shows(/\na\n\$$/);
});

shellTest('compgen in a substitution leaves no trace in the shell', {
  files: { 'folder/file': '' },
  code: `sleep 5 & n=0
    echo $(compgen -d) $(compgen -W '$((++n)) two') "[$(compgen -A running -- sl)]" $n; kill $!`,
  stdout: 'folder 1 two [sleep] 0\n',
});
