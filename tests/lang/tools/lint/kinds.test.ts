import { expect, test } from 'vitest';
import { readLibrary } from '../../../../src/applets/tools/scripts/library.ts';
import { staticContext } from '../../../../src/lang/parse/context.ts';
import { parseScript } from '../../../../src/lang/parse/script.ts';
import { Source } from '../../../../src/lang/text/source.ts';
import { languageOf } from '../../../../src/lang/tools/analysis/dialect.ts';
import { Program } from '../../../../src/lang/tools/analysis/program.ts';
import { lint, rules } from '../../../../src/lang/tools/lint/lint.ts';
import { Subject } from '../../../../src/lang/tools/lint/rule.ts';
import { runApplet } from '../../../support/shell.ts';

const library = readLibrary();

function broken(code: string, isPedantic = false) {
  const script = parseScript(new Source('t', code), staticContext('bash'));
  const program = new Program(script, '/t', () => null);
  const subject = new Subject(program, languageOf('', code) ?? 'bash', library);
  return lint(subject, { isPedantic }).map(({ rule }) => rule);
}

/** A mistake of each kind that the rules' own examples do not show, by ShellCheck's number. */
const mistakes: Record<number, string> = {
  1007: 'size= 10',
  1010: 'for f in *; do cat "$f" done; done',
  1078: 'echo "one\necho "two\necho "three"',
  1081: 'If true',
  1083: '{ make }; }',
  1086: 'for $f in a b; do :; done',
  1097: 'a==1',
  1100: 'ls \xe2\x80\x93l',
  1101: 'ls \\ \nx',
  1104: '!/bin/sh\ntrue',
  1109: 'make 2&gt;log',
  1113: '#/bin/sh\ntrue',
  1114: ' #!/bin/sh\ntrue',
  1127: '// note',
  1128: '# note\n#!/bin/sh\ntrue',
  1143: 'ls \\\n# -a \\\nx',
  2011: 'ls | xargs wc',
  2024: 'sudo ls >>~root/list',
  2033: 'tidy() { :; }\nsudo tidy',
  2036: 'n=ls | wc -l',
  2041: "for f in 'ls'; do :; done",
  2048: 'for f in ${a[*]}; do :; done',
  2054: 'a=(x,y)',
  2056: '((a != 1 || a != 2))',
  2058: '[ -q x ]',
  2063: "grep '*.c' list",
  2065: 'test "$1" > 3',
  2067: 'find . -exec rm {}',
  2071: '[ "$1" \\< 5 ]',
  2072: '[[ $1 -lt 0.5 ]]',
  2081: '[ "$1" = *.c ]',
  2084: '$((n++))',
  2093: 'exec make\nls',
  2099: 'n=$n - 1',
  2100: 'n=n+1',
  2101: 'case $1 in [:digit:]) ;; esac',
  2106: 'while :; do (continue); done',
  2115: 'rm -rf "$1/$2/"',
  2117: 'su bob\nls',
  2121: 'set n=1',
  2122: '[ "$1" \\>= 1 ]',
  2123: 'PATH=/srv/data',
  2125: 'logs=/var/log/*',
  2140: 'echo "say "hi" now"',
  2147: 'PATH="$PATH:~/bin"',
  2150: "find . -exec 'cat {} | wc' \\;",
  2151: 'f() { return 1 2; }',
  2156: "find . -exec sh -c 'wc {}' \\;",
  2163: 'dir=/srv; export $dir',
  2165: 'for i in 1 2; do for i in 3 4; do :; done; done',
  2171: 'if test -f x ]; then :; fi',
  2174: 'mkdir -p -m 700 a/b',
  2176: '#!/bin/sh\ntime ls | wc',
  2178: 'a=(1 2); a=3',
  2180: 'echo "${a[1][2]}"',
  2184: 'unset a[1]',
  2189: 'ls | >out',
  2190: 'declare -A m=(a)',
  2195: 'case "v$1" in 1) ;; esac',
  2198: '[ "$@" = x ]',
  2199: '[[ $@ == x ]]',
  2200: '[ -f a.{c,h} ]',
  2203: '[[ x -nt *.c ]]',
  2205: 'if ("$1" -eq 1); then :; fi',
  2211: '*.sh x',
  2212: '[ ]',
  2214: 'while getopts a o; do case $o in a | b) ;; esac; done',
  2217: 'echo <file',
  2227: 'find . -exec cat {} >{}.out \\;',
  2238: 'ls >sort',
  2239: '#!bash\ntrue',
  2247: 'echo $"(date)"',
  2253: 'chmod -r 644 x',
  2257: 'cat x >out$((n++))',
  2258: 'for f in a, b; do :; done',
  2259: 'ls | wc <x',
  2261: 'ls >a >b',
  2262: 'f() { alias l=ls; l; }',
  2266: '[ -f a ] | [ -f b ]',
  2270: '1=x',
  2287: '/usr/bin/ x',
  2290: 'declare n = 1',
  2304: 'expr 2 * 3',
  2316: 'f() { local readonly n=1; }',
  2319: 'make\nif [ $? != 0 ]; then echo $?; fi',
  2324: 'n=1; n+=1',
  3018: '#!/bin/sh\n: $((n++))',
  3026: '#!/bin/sh\nls [^a]',
  3034: '#!/bin/sh\necho "$(<f)"',
  3040: '#!/bin/sh\nset -o pipefail',
  3047: '#!/bin/sh\ntrap f ERR',
};

test.each(Object.entries(mistakes))('SC%s is found, and its number silences it', (number, code) => {
  const names = rules
    .filter((rule) => rule.shellcheck?.includes(Number(number)))
    .map(({ name }) => name);
  expect(broken(code).filter((name) => names.includes(name))).not.toEqual([]);
  if (code.includes('/bin/sh') || code.startsWith('#!')) return;
  const silenced = broken(`# shellcheck disable=SC${number}\n${code}`);
  expect(silenced.filter((name) => names.includes(name))).toEqual([]);
});

function rulesOf(number: number, code: string, isPedantic: boolean): string[] {
  const covers = (name: string): boolean =>
    rules.some((rule) => rule.name === name && rule.shellcheck?.includes(number));
  return broken(code, isPedantic).filter(covers);
}

test.each([
  [1007, 'PORT= 8080'],
  [1007, 'f() { local day= $(date); }'],
  [1012, 'sort -t \\t list'],
  [1014, '[ whoami = root ]'],
  [1027, '[ "$1" -gt ]'],
  [1035, 'if ![ -d x ]; then :; fi'],
  [1072, '# shellcheck source lib.sh\nls'],
  [1076, '[ "$1" % 2 -eq 0 ]'],
  [1087, 'ls "$dirs[*]"'],
  [1087, 'exit "$PIPESTATUS[1]"'],
  [1103, '# shellcheck shell=fish\nls'],
  [1108, '[ "$1" =on ]'],
  [1139, '[ -r x ] -a [ -w x ]'],
  [2014, 'find . -exec mv {} "$(dirname {})/old" \\;'],
  [2024, 'sudo date >/srv/stamp'],
  [2033, 'stop() { :; }\nssh -p 22 web stop'],
  [2043, 'for n in 1..5; do :; done'],
  [2050, '[ mode = fast ]'],
  [2054, 'a=(80,443,8080)'],
  [2055, '[[ $1 -ne 4 || $1 -ne 6 ]]'],
  [2066, 'all="x y"; for n in "$all"; do :; done'],
  [2071, '[[ 3 < $1 ]]'],
  [2076, '[[ $1 =~ "(on|off)" ]]'],
  [2078, 'quiet=1; [ "quiet" ]'],
  [2088, '[[ -f "~/.netrc" ]]'],
  [2091, 'if $(command -v git); then :; fi'],
  [2093, 'exec make\necho next\nls'],
  [2100, 'a=1; b=a*2'],
  [2106, 'while :; do ls | continue; done'],
  [2121, 'set city Oslo; echo "$city"'],
  [2123, 'PATH=$HOME/notes'],
  [2125, 'kinds={png,jpg}'],
  [2128, 'read -ra words; echo "$words"'],
  [2140, 'echo "{"id":1}"'],
  [2142, 'alias up=\'scp "$@" web:\''],
  [2152, 'f() { return "no $1"; }'],
  [2163, 'color=red; export $color'],
  [2165, 'for ((n = 0; n < 2; n++)); do for n in a b; do :; done; done'],
  [2179, 'declare -a all; all+=$1'],
  [2180, 'grid[0][1]=x'],
  [2182, 'printf done $1'],
  [2188, '{ ls; }\n>log'],
  [2193, '[[ $1.gz == *.xz ]]'],
  [2194, 'case action in stop) ;; esac'],
  [2195, 'case "$1.o" in *.c) ;; esac'],
  [2201, '[[ $1 == a.{c,h} ]]'],
  [2205, 'if (3 -gt "$1"); then :; fi'],
  [2209, 'me=whoami'],
  [2213, 'while getopts ab o; do ls; case $o in a) ;; esac; done'],
  [2256, 'dir=/; ls $"dir"'],
  [2276, '"$1"=on'],
  [2284, 'if $1 == on; then :; fi'],
  [2307, 'expr "$1"-1'],
  [2318, 'f() { local n=1 m=$((n * 2)); }'],
  [2319, 'make; [ $? = 2 ] && exit $?'],
  [2319, 'make; if [ $? = 1 ]; then :; elif [ $? = 2 ]; then :; fi'],
  [2111, '#!/bin/ksh\nfunction f() { :; }'],
  [2325, '#!/bin/sh\n! ! ls'],
  [3009, '#!/bin/sh\nfor n in {a,b}; do :; done'],
  [3016, '#!/bin/sh\n[ ! -v n ]'],
  [3017, '#!/bin/sh\n[ -a f ]'],
  [3018, '#!/bin/sh\n: $((++n))'],
  [3031, '#!/bin/sh\nwc <*.c'],
  [3033, '#!/bin/sh\ndo-it() { :; }'],
  [3041, '#!/bin/sh\nset -eET'],
  [3045, '#!/bin/sh\nread -r -t 1 n'],
  [3052, '#!/bin/sh\n: $((2#$1))'],
  [3058, '#!/bin/sh\nls "${@#-}"'],
  [3061, '#!/bin/sh\nread -r'],
])('a further form of SC%i is found: %s', (number, code) => {
  expect(rulesOf(number, code, false)).not.toEqual([]);
});

test.each([
  [1007, 'LANG= sort'],
  [1008, '#!/opt/runner\nls'],
  [1010, 'echo all done'],
  [1083, 'git show @{-1}'],
  [1119, 'x=$(cat <<E\na\nE)'],
  [1123, 'if a; then b\n# shellcheck disable=SC2086\nelse c; fi'],
  [1126, 'ls # shellcheck disable=SC2012'],
  [2024, 'sudo ls >list'],
  [2087, 'ssh web <<E\nls $1\nE'],
  [2164, 'f() { cd "$1"; }'],
  [2242, 'exit -1'],
  [3013, '#!/bin/sh\n[ a -ot b ]'],
  [3049, '#!/bin/sh\ntrap f term'],
])('a form of SC%i that is often meant is found on request: %s', (number, code) => {
  expect(rulesOf(number, code, false)).toEqual([]);
  expect(rulesOf(number, code, true)).not.toEqual([]);
});

test('code after exec is found, but not a program that the script hands itself to', async () => {
  const files = {
    'a.sh': '#!/bin/sh\nexec make\nmake install\n',
    'b.sh': '#!/bin/sh\nexec tclsh "$0"\nputs hi\n',
  };
  const { stdout } = await runApplet(['lint', '--format', 'json', 'a.sh', 'b.sh'], { files });
  expect(JSON.parse(stdout)).toMatchObject([{ file: 'a.sh', rule: 'unreachable-code' }]);
});

test('a sourced file that does not parse is found', async () => {
  const files = { 'a.sh': '#!/bin/sh\n. ./b.sh\n', 'b.sh': 'if true\n' };
  const { stdout } = await runApplet(['lint', '--format', 'json', 'a.sh'], { files });
  expect(JSON.parse(stdout)).toMatchObject([{ rule: 'late-syntax' }]);
});

test.each([
  '# shellcheck shell=sh\nset dummy --mode -MT "$@"; [ -a = "$1" ]',
  '\\rm x; expr "$1" + 1; expr length "$1"; [ "$1" = + -o "$1" = / ]',
  'clock=date; "$clock"; [ yes = no ]; [ "$1" = ] ]',
  'make || exit $?; [ -f x ] || exit $?',
  'declare -A m; m[$1]=1; echo "${m[key]}" "${BASH_CMDS[cc]}"',
  'coproc db { cat; }; wait "$db_PID"',
  'set -a; port=80; exec server',
  'if [ -z "$1" ]; then exit 1; fi; rm -rf "$1"/*',
  'd=$1; [ -d "$d" ] && rm -rf "$d"/*',
  'IFS= read -r line; LANG= sort <<<"$line"',
  'echo done; echo "all: $@"',
  '[[ $1 == *.c || $1 =~ ^a{1,2}[[:digit:]]* ]]',
  'n=1; (n=2; echo "$n"); echo "$n"',
  'make 3>&1 >log | tail',
  'f() { [ "$1" = 0 ] && return; f 0; }; f 1',
  'name=HOME; export "$name"',
  'find . -name .git -prune -o -print',
  'case "$1,$2" in a,b) ;; esac',
  '# shellcheck shell=bash disable=SC2000-SC2100 # why\ncp $1 .',
])('no false alarm: %s', (code) => expect(broken(`#!/bin/bash\n${code}`)).toEqual([]));

test.each([
  ['d=$1; [ -n "$d" ] && echo set; rm -rf "$d"/*', 'dangerous-rm'],
  ['a=(1 2); echo "${a[indx]}"', 'undefined-variable'],
  ['# shellcheck shell=sh\n[[ $1 ]]', 'bashism'],
])('%s breaks %s', (code, rule) => expect(broken(`#!/bin/bash\n${code}`)).toEqual([rule]));

test('a subscript that is meant for eval needs no braces', () => {
  expect(broken('name=$1; eval "echo \\${$name[@]}"')).not.toContain('missing-braces');
  expect(broken('name=$1; eval "echo $name[@]"')).toContain('missing-braces');
});

test('pedantic rules run only on request', () => {
  const code = '[ -f a -o -f b ]';
  expect([broken(code), broken(code, true)]).toEqual([[], ['fragile-test']]);
});

test('source=, source-path= and .shellcheckrc are honoured', async () => {
  const files = {
    'a.sh':
      '#!/bin/bash\n# shellcheck source-path=SCRIPTDIR/lib\n# shellcheck source=b.sh\n. "$1"\nls "$known" "$typo" $2\n',
    'lib/b.sh': 'known=1\n',
    '.shellcheckrc': '# too many\r\ndisable=SC2086\r\n',
  };
  const { stdout } = await runApplet(['lint', '--format', 'json', 'a.sh'], { files });
  expect(JSON.parse(stdout)).toMatchObject([{ message: "'typo' is never set" }]);
});
