import { expect, test } from 'vitest';
import { runShell, shellTest } from '../../support/shell.ts';
import { alt, ctrl, keys, openTerminal } from '../../support/terminal.ts';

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

const installed = {
  'bin/tool': '#!/bin/sh\necho ran >> ~/ran\n',
  'man/man1/tool.1':
    '.TP\n--all\nShow all.\n.TP\n--alter=HOW\nAlter.\n.SH COMMANDS\n.TP\npush\nSend.\n.TP\npull\nFetch.',
  'man/man1/tool-push.1': '.TP\n--force\nInsist.',
  'share/bash-completion/bash_completion': `quote() { :; }; echo noise
    _known() { COMPREPLY=($(compgen -W 'pull purge' -- "$2")); }
    _longopt() { "$1" --help; }; complete -F _longopt tool
    _load() { [[ $1 == known ]] && complete -F _known known && return 124; }; complete -D -F _load`,
  'man/man1/known.1': '.TP\npull\nFetch.',
  'README.md': '',
  'annual-report': '',
  'annual-sums': '',
};
const equipped =
  'PATH=~/bin:$PATH XDG_DATA_DIRS=~/share; shopt -u autosuggest; gzip man/man1/tool.1';

test.each([
  ['flags come from the man page', 'tool --\t', '$ tool --al\n--all     Show all  --alter=  Alter'],
  ['a flag with a value gets no space', 'tool --alt\tx', '$ tool --alter=x'],
  ['so do subcommands', 'tool pu\t', '$ tool pu\npull  Fetch  push  Send'],
  ["a subcommand's flags come from its page", 'env tool push --f\tx', '$ env tool push --force x'],
  ['bash-completion is asked', 'known p\t', '$ known pu\npull   Fetch  purge'],
  ['and leaves nothing behind', 'known pul\t\x15type -t quote\r', '$ type -t quote\n$'],
  ['other letter case is tried', 'tool read\t', '$ tool README.md'],
  ['then substrings', 'tool report\t', '$ tool annual-report'],
  ['for a spec too', 'known urg\t', '$ known purge'],
  [
    'a loose match never loses what was typed',
    'tool al-\t',
    /^\$ tool annual-\nannual-report +annual-sums$/,
  ],
  ['the menu narrows', 'tool ann\ts', '$ tool annual-s\nannual-sums'],
  ['and widens', `tool ann\ts${keys.backspace}`, /\nannual-report +annual-sums$/],
  ['Tab finishes what is left', 'tool ann\ts\tx', '$ tool annual-sums x'],
  ['no space is added before text', `tool REA.x${keys.left}${keys.left}\t`, '$ tool README.md.x'],
  ['matches go into braces', `tool ann${alt('{')}`, '$ tool annual-{report,sums}'],
])('%s', async (_, typed, screen) => {
  const terminal = await openTerminal({ files: installed, rc: equipped });
  terminal.type(typed);
  await terminal.shows(screen);
  expect(() => terminal.read('ran')).toThrow();
});

test.each([
  ['complete_from_man', 'tool --alt'],
  ['complete_installed', 'known pur'],
  ['complete_loosely', 'tool report'],
])('%s can be switched off', async (option, typed) => {
  const terminal = await openTerminal({ files: installed, rc: `${equipped}; shopt -u ${option}` });
  terminal.type(typed, '\t!');
  await terminal.shows(`$ ${typed}!`);
});

test('YSH asks bash-completion too', async () => {
  const rc = "setglobal ENV.XDG_DATA_DIRS = 'share'\nfunc renderPrompt(io) { return ('$ ') }";
  const terminal = await openTerminal({
    args: 'ysh --rcfile .rc',
    files: { ...installed, '.rc': rc },
  });
  terminal.type('known pur\tx');
  await terminal.shows('$ known purge x');
});

test('files and flags are suggested, but completion code is not run for it', async () => {
  const rc = 'PATH=~/bin:$PATH; complete -C tool cat';
  const terminal = await openTerminal({ files: installed, rc });
  terminal.type('cat REA');
  await terminal.shows('$ cat README.md');
  terminal.type(keys.right, '; tool --alt');
  await terminal.shows('$ cat README.md; tool --alter=');
  expect(() => terminal.read('ran')).toThrow();
});

test.each([
  ['sleep 60', ctrl('c')],
  ['sleep 60', ''],
  ['x=$(sleep 60)', ''],
  ['while :; do :; done', ''],
])('a completion that hangs in %s gives way to %j and typing', async (code, key) => {
  const terminal = await openTerminal({ rc: `f() { echo >begun; ${code}; }; complete -F f echo` });
  terminal.type('echo $? a\t');
  await terminal.until(() => terminal.read('begun')).toBe('\n');
  terminal.type(key, 'b\r');
  await terminal.shows('$ echo $? ab\n0 ab\n$');
});

shellTest('compgen in a subshell leaves the running completion alone', {
  code: `f() { COMPREPLY=($(compgen -f "$2")); }; complete -F f a; compexport -c 'a di'`,
  files,
  stdout: '"a dir "\n',
});

shellTest('complete in a subshell lists the specs, and changes only its own', {
  code: 'complete -W a x; (complete -r x; complete -W b y); echo "$(complete -p)"',
  stdout: "complete -W 'a' x\n",
});

test('typing that ends a completion spares the older processes of the shell', async () => {
  const rc = 'exec 5> >(cat); f() { echo >begun; sleep 60; }; complete -F f echo';
  const terminal = await openTerminal({ rc });
  terminal.type('echo a\t');
  await terminal.until(() => terminal.read('begun')).toBe('\n');
  terminal.type('live >&5; sleep 0.1\r');
  await terminal.shows(/alive\n\$$|\$ alive$/);
});

shellTest('compexport prints the last completion first', {
  code: `complete -W 'pear apple plum' eat; compexport -c 'eat '`,
  stdout: '"eat plum "\n"eat apple "\n"eat pear "\n',
});

test('Tab finds a program that is new in a directory whose listing was kept', async () => {
  const rc = 'mkdir bin; >bin/zzold; chmod +x bin/*; PATH=~/bin:$PATH; sleep 3.1';
  const terminal = await openTerminal({ rc });
  terminal.type('zz\t');
  await terminal.shows('$ zzold');
  terminal.type(ctrl('u'), 'mv bin/zzold bin/zznew\r', 'zz\t');
  await terminal.shows(/\n\$ zznew$/);
});
