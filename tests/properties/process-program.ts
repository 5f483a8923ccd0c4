// Random programs about what the shortcuts could give away: state that leaks out of subshells,
// descriptors, signals, and code that changes once it is hot. They end, and do not race.
import fc from 'fast-check';
import { among, pick, several, t, type Text } from './text.ts';

const change = fc.oneof(
  t`set ${pick('-o posix', '+o posix', '-u', '+u', '-f', '-C', '+C', '-E', '-T', '-a', '-o pipefail')}`,
  t`shopt ${among('-s -u')} ${among('expand_aliases shift_verbose inherit_errexit nullglob lastpipe')}`,
  pick('POSIXLY_CORRECT=1 true', 'POSIXLY_CORRECT=1 env true', 'unset POSIXLY_CORRECT'),
  pick('getopts abc o -abc', 'options', 'OPTIND=1'),
  pick('hash -r', 'hash -p /bin/true tool', 'PATH=$PATH', 'PATH=/bin:$PATH', 'env true'),
  pick('cd "$top/sub"', 'cd "$top"', 'umask 27', 'ulimit -S -n 200', 'ulimit -S -f 64'),
  pick('x=$((x + 1))', 'a+=("$x")', 'unset x; x=0', 'set -- "$x" two', 'export x', 'alias hi=:'),
  pick('own() { echo own; }', 'unset -f own', 'true() { echo hidden; }', 'unset -f true'),
  pick('exec 4>>"$top/four"', 'exec 4>&-', 'exec 5<"$top/lines"', 'exec 6<>"$top/both"'),
  t`trap ${pick("'echo usr1'", "''", '-')} USR1`,
  t`trap ${pick("'echo term'", '-')} TERM`,
  pick("trap 'echo exit' EXIT", "trap 'echo return' RETURN", 'trap - RETURN'),
);

const look = pick(
  'echo "$- $x ${a[*]} $# ${o-} ${OPTIND-} ${PWD#$top} $BASH_SUBSHELL"',
  'shopt -p expand_aliases shift_verbose inherit_errexit',
  'echo "${!BASH_CMDS[*]}"',
  'type -t tool own',
  'trap -p USR1 TERM',
  'umask',
  'ulimit -S -n',
  '[ -t 1 ] || [ -p /dev/stdin ]',
  '[ /proc/self -ef /proc/$$ ] && echo shell',
  '[ "$(sh -c \'echo $PPID\'; :)" = $$ ] && echo child',
  '[ /proc/$$/cwd -ef . ] && echo here',
);

const work = fc.oneof(
  pick('echo out', 'echo err >&2', 'echo four >&4', 'echo both >&6', 'true', 'false', 'own'),
  pick('read -r line; echo "$line"', 'read -r -u 5 line; echo "$line"', 'read -r line <&6'),
  pick('read -r -n 2 line; echo "$line"', 'mapfile -n 2 -t a', 'head -n 1', 'sh -c "echo program"'),
  pick('missing', './missing', 'cat missing', ': "${unset?}"', ': $((1 / 0))', 'cd missing'),
  pick(
    'printf "%9000s" wide | wc -c',
    'cat "$top/lines"',
    'sed -n 2p "$top/lines"',
    '. "$top/lib"',
  ),
  pick(': >made', 'rm -f made', 'mkdir -p folder', 'echo *'),
);

const redirect = fc.oneof(
  t`${among('> >> >| 4>')}${among('one two /dev/null missing/file')}`,
  among('2>>errors &>>errors 2>/dev/null &>/dev/null'),
  among('2>&1 >&2 4>&1 >&4 4>&- 5<&0 <&5  3>&1'),
  pick('<"$top/lines"', '</dev/null', '<missing', '<<<here', '< <(echo fed)'),
);
const redirects = several(redirect, ' ', 2);

/** Each signal is sent to a subshell, by itself or by its child, so that none is lost or late. */
const signal = pick(
  'kill -USR1 $BASHPID; echo survived',
  "sh -c 'kill -TERM $PPID'; sh -c :; echo survived",
  'ulimit -S -f 1; printf "%3000s" big >"$top/big"; echo survived',
);

const hot = fc.oneof(
  pick('! $leave', '! eval "$leave"', '(( 1 || $empty ))', 'x=$(( 1 ? x : $octal ))', 'true'),
  pick('[ "$n" -lt 1010 ] || true() { return 3; }; true', '((n == 1010)) && set -u; : "$none"'),
  pick('y=$(echo "$n"); x=$((x + y))', 'read -r line <&5', 'read -r line <&6; echo XX >&6'),
);

const command = fc.memo((depth): Text => {
  const simple = fc.oneof(change, change, look, look, work, work);
  if (depth <= 1) return simple;
  const body = several(command(depth - 1), '; ', 3);
  const fifo = `"$top/fifo${depth}"`;
  return fc.oneof(
    { arbitrary: simple, weight: 6 },
    t`( ${body} )`,
    t`( ${body} ) ${redirects}`,
    t`{ ${body}; } ${redirects}`,
    t`${pick('sh -c "echo out; echo err >&2"', 'cat', 'missing', 'head -n 1')} ${redirects}`,
    t`v=$( ${body} ); echo "[$v]"`,
    t`v=$( { ${body}; } ${redirects} ); echo "[$v]"`,
    t`{ ${body}; } | ${pick('sort', '{ mapfile a; echo "${#a[@]}"; }')}`,
    t`{ ${body}; } </dev/null & wait $!`,
    t`sort <( ${body} )`,
    t`fn() { ${body}; }; fn ${redirects}`,
    t`{ ( ${signal} ); echo $?; } 2>/dev/null`,
    t`v=$( ${signal} ) 2>/dev/null`,
    t`( ${body} ) </dev/null >${fifo} & sort <${fifo}; wait $!`,
    t`for ((n = 0; n < 1030; n++)); do for once in 1; do ${hot}; done; echo $?; done >"$top/hot"; uniq -c "$top/hot"`,
  );
});

export const processProgram = t`top=$PWD x=0 a=() leave=break empty= octal=08
mkdir sub; mkfifo fifo2 fifo3; seq 3000 >lines; seq 3000 >both; echo 'x=7' >lib
options() { local OPTIND; getopts ab o -a; }
exec <lines
${several(t`${command(3)}; echo " $?"`, '\n', 6)}
echo "$- $x \${a[*]} \${OPTIND-} \${PWD#$top}"; shopt -p expand_aliases; echo "\${!BASH_CMDS[*]}"
`;
