// Random shell programs that end, touch only their own directory, and do not race.
import fc from 'fast-check';
import { among, pick, several, t, type Text } from './text.ts';

const integer = among('i j n');
const string = among('s t u');
const scalar = fc.oneof(integer, string);
const number = among('0 1 2 3 7 10 -1 -5 010 0x1f 2147483647 4294967296 9007199254740993');
const pattern = among('a * a* *b ? [a-c] [!a]* *:* "$t" $t ?? *[0-9] é');
const literal = pick('a', 'ab', '12', 'é', '-', "'a b'", "''", '\\*', "$'x\\ty'", 'a:b', '" c "');

const arithmetic = fc.memo((depth): Text => {
  const leaf = fc.oneof(number, integer, t`$${integer}`, among('a[1] ${#s} $# $? u'));
  if (depth <= 1) return leaf;
  const inner = arithmetic(depth - 1);
  return fc.oneof(
    leaf,
    t`${inner} ${among('+ - * + - < <= > == != & | ^ && || ,')} ${inner}`,
    t`(${inner}) ${among('/ %')} ${among('3 -2 7 j')}`,
    t`(${inner}) ${among('<< >> **')} ${among('0 1 5 31 33 63')}`,
    t`${among('! ~ -')}(${inner})`,
    t`((${inner}) * ${number} & ${among('0 255 0xffffffff')})`,
    t`(${inner} ? ${inner} : ${inner})`,
    t`(${fc.oneof(integer, among('a[2]'))} ${among('= += -= *= ^=')} ${inner})`,
    t`(${integer}${among('++ --')})`,
    t`(${among('++ --')}${integer})`,
  );
});

const parameter = fc.oneof(
  t`\${${scalar}}`,
  among('$1 $2 $# $? $@ $* ${a[@]} ${a[*]} ${#a[@]} ${!a[@]} ${a[-1]} ${m[k]} ${#m[@]} ${!r}'),
  among('${@:2} ${a[@]:1:2} ${PIPESTATUS[*]} ${FUNCNAME[0]} ${BASH_REMATCH[1]}'),
  t`\${#${scalar}}`,
  t`\${${scalar}${among(':- - :+ + :=')}${among('a $t "$s" 12')}}`,
  t`\${${scalar}${among('# ## % %%')}${pattern}}`,
  t`\${${scalar}${among('/ // /# /%')}${pattern}/${among('x <&> $i')}}`,
  t`\${${scalar}:${among('0 1 3 (-2)')}${pick('', ':0', ':2', ':i%3')}}`,
  t`\${${scalar}${among('^ ^^ , ,, @Q')}}`,
  t`\${a[${among('0 1 5 i&3')}]}`,
  t`$((${arithmetic(3)}))`,
  among('$_ $BASH_SUBSHELL ${s@a} ${i@A} ${a[@]@Q} ${a[*]^} ${a[@]/1/$t} ${*:1:1} ${#1}'),
  among('${@:-none} ${a[@]:+set} ${a:-$t} ${#a[1]} ${v-} ${v[1]-} $OPTIND'),
);

// With an empty IFS, bash joins the items of this list unless it is quoted.
const strippedList = among('"${a[@]#a}"');
const plainPart = fc.oneof(
  literal,
  parameter,
  strippedList,
  t`"${parameter}"`,
  t`"a ${parameter}b"`,
);
const plainWord = several(plainPart, '', 2);

const condition = fc.oneof(
  t`[[ ${plainWord} ${among('== !=')} ${pattern} ]]`,
  t`[[ $${scalar} =~ ${among('^(a+) ([0-9]+)$ (.)b')} ]]`,
  t`[[ ${among('-z -n')} ${plainWord} ${among('&& ||')} -v ${scalar} ]]`,
  t`[[ $${integer} ${among('-lt -eq -ge')} ${number} ]]`,
  t`[ "$${scalar}" ${among('= != -lt -ge -ne')} ${number} ]`,
  t`[ ${among('-z -n')} "$${scalar}" ]`,
  t`((${arithmetic(3)}))`,
  t`[[ ! $${scalar} ${among('< >')} ${literal} ]]`,
  t`test ${pick('', '! ')}$${scalar} ${among('= -gt -a')} $${scalar}`,
  t`let "${arithmetic(2)}"`,
  among('true false :'),
);

/** Values are cut short, or loops would double them without end. */
const assign = (word: Text): Text =>
  string.chain((name) => t`{ ${name}${among('= +=')}${word}; echo $?; ${name}=\${${name}:0:30}; }`);

const change = fc.oneof(
  t`${integer}=$((${arithmetic(3)}))`,
  t`${integer}=${number}`,
  t`${integer}+=1`,
  t`${pick('a[1]', 'a[5]', 'a[i&3]', 'm[k]', 'm[x$j]')}=$${scalar}`,
  t`a${among('= +=')}(${literal} $${string})`,
  t`set -- ${literal} $${string} "$i"`,
  t`unset ${fc.oneof(scalar, among("'a[1]' IFS"))}`,
  t`${among('declare export')} ${string}=${literal}`,
  t`declare ${among('-i +i')} ${integer}`,
  t`printf -v ${string} %.9s ${plainWord}`,
  t`${pick('read', 'read -r', 'IFS=: read')} ${string} ${string} <<< "\${s:0:9} ${among('a a:b $i')}"`,
  t`declare ${among('-u -l -g')} ${scalar}`,
  t`declare -n v=${fc.oneof(scalar, among("a 'a[1]'"))}`,
  t`v${among('= +=')}${number}`,
  t`declare -p ${fc.oneof(scalar, among('a m'))}`,
  t`printenv ${scalar}`,
  t`mapfile -t a <<< "$${scalar}"`,
  t`read -a a <<< "$${scalar}"`,
  t`printf '%5s|%-3d|%x|%q' $${string} $${integer} $${integer} "$${string}"`,
  t`getopts ab: u ${among('-a -b1 -c')}`,
  pick('f() { echo again; }', 'unset -f f', 'shopt -s nullglob', 'umask 77', 'umask'),
  pick('set -E', 'set -a', 'shopt -s nocasematch', 'exec 4>&1', 'echo 4 >&4'),
  t`IFS=${pick(':', "' :'", "''", '1')}`,
  t`set ${pick('+e', '-u', '+u', '-o pipefail', '-f')}`,
  pick('shift', "trap 'echo exit $?' EXIT", 'shopt -s inherit_errexit', 'shopt -s lastpipe'),
);

const filter = pick('cat', 'tr a-c A-C', 'while read -r l; do echo "<$l>"; done', '{ cat; n=5; }');

interface Place {
  depth: number;
  /** The functions that may be called. Inside one, `local` and `return` are allowed. */
  callees: string[];
  inFunction: boolean;
  inLoop: boolean;
}

const commands = new Map<string, Text>();

function command(place: Place): Text {
  const key = JSON.stringify(place);
  commands.set(key, commands.get(key) ?? buildCommand(place));
  return commands.get(key) as Text;
}

function buildCommand(place: Place): Text {
  const { depth, callees, inFunction, inLoop } = place;
  const simple = fc.oneof(
    t`printf '[%s]' ${several(plainWord, ' ', 3)}`,
    t`echo : ${plainWord}`,
    assign(plainWord),
    change,
    change,
    condition,
    ...callees.map((name) => t`${pick('', 'j=tmp ', 'i=4 ')}${name} ${literal} $${scalar}`),
    ...(inFunction ? [t`local ${scalar}${pick('', '=3', '=$1')}`] : []),
    ...(inFunction ? [t`{ ${condition} && return ${among('0 1 3')}; }`] : []),
    ...(inLoop ? [t`{ ${condition} && ${among('break continue')}; }`] : []),
  );
  if (depth === 0) return simple;
  const list = (changes: Partial<Place>) =>
    several(command({ ...place, depth: depth - 1, ...changes }), '; ', 3);
  const [body, loop, apart] = [list({}), list({ inLoop: true }), list({ inLoop: false })];
  const k = `k${depth}${callees.length}`;
  return fc.oneof(
    { arbitrary: simple, weight: 8 },
    t`if ${fc.oneof(condition, body)}; then ${body}; else ${body}; fi`,
    t`{ ${body}; } ${among('&& ||')} { ${body}; }`,
    t`{ ! { ${body}; } && :; }`,
    t`for ${string} in ${literal} $1 x; do ${loop}; done`,
    t`for ((${k} = 0; ${k} < 3; ${k}++)); do ${loop}; done`,
    t`{ ${k}=0; while [ $((${k} += 1)) = "$((${k} % 3))" ]; do ${loop}; done; }`,
    t`case ${plainPart} in ${pattern}) ${body} ${among(';; ;& ;;&')} ${pattern}) ${body};; esac`,
    t`( ${apart}${pick('', '; exit 3')} )`,
    t`( ${simple}; ${simple} ); echo "\${i-}|\${s-}|\${a[*]}|$#"`,
    t`{ ${apart}; } | ${filter}`,
    assign(t`$( ${apart} )`),
    t`echo : "$( ${apart} )"`,
    t`{ { ${body}; } > file${k}; cat file${k}; }`,
    t`cat <( ${apart} )`,
    t`{ { ${apart}; } & wait "$!"; echo $?; }`,
    t`{ ${body}; } ${pick('> /dev/null', '< /dev/null', '< missing')}`,
    t`while read -r ${string} <&5; do ${loop}; done 5<<< $'1\\nb c'`,
    t`for w in ${among('{1..2} {a,b}$i scr*')}; do echo $w; ${loop}; done`,
    t`for w in 1 2; do for x in 1 2; do ${body}; ${condition} && ${among('break continue')} 2; done; done`,
    body.map((code) => `eval '${code.replaceAll("'", "'\\''")}'`),
  );
}

/** Bash's answer to these depends on whether a failure is being tested at the time. */
const watch = pick('set -e', 'readonly u', "trap 'echo err $?' ERR");
const top = { depth: 2, callees: ['f', 'g'], inFunction: false, inLoop: false };
const bodyOf = (callees: string[]) =>
  several(command({ depth: 1, callees, inFunction: true, inLoop: false }), '; ', 3);

export const program = t`i=1 j=2 n=0 s='ab c' t=a r=s a=(1 2 x); declare -A m; set -- p 'q r'
f() { ${bodyOf([])}; }
g() { ${bodyOf(['f'])}; }
${several(t`${fc.oneof({ arbitrary: command(top), weight: 12 }, watch)}; echo " $?"`, '\n', 8)}
echo "\${i-}|\${j-}|\${n-}|\${s-}|\${t-}|\${u-}|\${a[*]}|$*"
`;
