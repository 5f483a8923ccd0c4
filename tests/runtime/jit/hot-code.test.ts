import { bashTest } from '../../support/bash.ts';

bashTest('a hot loop goes on past 53 bits and past numbers', {
  code: "x=1; for ((i = 0; i < 300; i++)); do x=$((x * 3 + 1)); y=$((x % 7)); ((i == 250)) && x='2 + 2'; done; echo $x $y",
  stdout: '-150509089901980243 0\n',
});

bashTest('a builtin redefined in a hot loop takes effect', {
  code: 'for ((i = 0; i < 300; i++)); do [ $i = 297 ] && eval \'echo() { printf "<%s>" "$1"; }; :() { printf colon; }\'; :; ((i > 294)) && echo $i; done',
  stdout: '295\n296\ncolon<297>colon<298>colon<299>',
});

bashTest('a function redefined in a hot loop takes effect', {
  code: 'f() { n=$((n + 1)); }; for ((i = 0; i < 300; i++)); do f; ((i == 250)) && f() { n=$((n + 1000)); }; done; echo $n',
  stdout: '49251\n',
});

bashTest('attributes gained in a hot loop take effect', {
  code: `
    for ((i = 0; i < 300; i++)); do v=a$i; w=$i+1; ((i == 250)) && { declare -u v; declare -i w; export v; }; done; printenv v; echo $w
    for ((i = 0; i < 300; i++)); do r=$i; ((i == 250)) && readonly r; done 2>/dev/null
    echo $r`,
  stdout: 'A299\n300\n250\n',
});

bashTest('xtrace and DEBUG can start in a hot loop', {
  code: `
    exec 2>&1; for ((i = 0; i < 300; i++)); do x=$i; [ $i = 298 ] && set -x; done; set +x
    for i in {1..300}; do x=$i; [ $i = 299 ] && trap 'echo "$BASH_COMMAND"' DEBUG; done`,
  stdout: `+ (( i++ ))
+ (( i < 300 ))
+ x=299
+ '[' 299 = 298 ']'
+ (( i++ ))
+ (( i < 300 ))
+ set +x
for i in {1..300}
x=$i
[ $i = 299 ]
`,
  status: 1,
});

bashTest("errexit and ERR see a hot command's line", {
  code: `
    trap 'echo "line $LINENO i=$i"' ERR; set -e
    for ((i = 0; i < 300; i++)); do
      [ $i -lt 280 ]
    done`,
  stdout: 'line 4 i=280\n',
  status: 1,
});

bashTest('options changed in a hot loop take effect', {
  code: `
    for ((i = 0; i < 300; i++)); do case A$i in a2[5-9]?) n=$((n + 1));; esac; [[ B == b ]] && m=$((m + 1)); ((i == 270)) && shopt -s nocasematch; done; echo $n $m
    for ((i = 0; i < 300; i++)); do x=$u; ((i == 280)) && set -u; done 2>/dev/null; echo no`,
  stdout: '29 29\n',
  status: 127,
});

bashTest('IFS changed in a hot loop splits numbers', {
  code: 'c() { n=$#; }; for ((i = 100; i < 400; i++)); do c $i $((i)); t=$((t + n)); ((i == 350)) && IFS=8; done; echo "$t"',
  stdout: '620\n',
});

bashTest('hot namerefs may name the same variable', {
  code: 'f() { local -n a=$1 b=$2; a=$((a + 1)) b=$((b * 2 % 1000)); }; x=1 y=1; for ((i = 0; i < 300; i++)); do f x y; f x x; done; echo $x $y',
  stdout: '876 376\n',
});

bashTest('hot code in a subshell leaves no trace', {
  code: 'n=0; a=(0); f() { for ((i = 0; i < 300; i++)); do n=$((n + 1)); a[0]=$n; done; echo $n ${a[0]}; }; f; echo $(f); (f); echo $n ${a[0]}',
  stdout: '300 300\n600 600\n600 600\n300 300\n',
});

bashTest('hot string operations agree with cold ones', {
  code: 'for ((i = 0; i < 300; i++)); do s="é/d$i/f.tar.gz"; m=${s:2:1}; r="${s##*/} ${s%/*} ${s%%.*} ${s#*"$m"} ${s/[0-9]/&&} ${#s} ${s^^} ${u:-x}${s:+y} ${s%.[a-z]?}"; done; echo $r',
  stdout: `f.tar.gz é/d299 é/d299/f 299/f.tar.gz é/d2299/f.tar.gz 15 É/D299/F.TAR.GZ xy é/d299/f.tar
`,
});

bashTest('hot printf and read agree with cold ones', {
  code: 'for ((i = -150; i < 150; i++)); do printf \'%04d:%-3s:%x: a\\\\ b \\n\' $i "$((i % 3))" $i; done >f; while IFS=: read a b c d; do l="$a|$b|$c|$d"; printf -v t \'%5s%s\' "$a" "$c"; done <f; echo "$l" "$t"; cksum <f',
  stdout: '0149|2  |95| a b   014995\n2193088835 7784\n',
});

bashTest('hot arrays grow, wrap and hold keys', {
  code: 'declare -A m; a=(); for ((i = 0; i < 300; i++)); do a+=($i); a[-1]=$((a[i] * 2)); m[k$((i % 3))]+=x; ((m[n]++, s += a[i / 2])); done; echo ${#a[@]} ${a[299]} ${#m[k1]} ${m[n]} $s',
  stdout: '300 598 100 300 44700\n',
});

bashTest('$?, $_ and LINENO stay right in hot code', {
  code: 'f() { local v=$1; return $((v % 3)); }; for ((i = 0; i < 300; i++)); do f $i; s=$((s + $?)); [ a = b ]; r="$? $_ $LINENO"; done; echo $s $r',
  stdout: '300 1 ] 1\n',
});

bashTest('+= goes on adding to an integer once its loop is hot', {
  code: `
    declare -i count=0
    for ((i = 0; i < 300; i++)); do count+=1; done
    echo $count
  `,
  stdout: '300\n',
});

bashTest('masked arithmetic keeps its low bits past 64', {
  code: `
    h=2166136261 x=88172645463325252 w=0
    for ((i = 0; i < 300; i++)); do
      ((h = ((h ^ i) * 16777619 - (i << 31) * 99999999977) & 0xffffffff))
      ((x ^= x << 13, x ^= x >> 7, w += (-h * 1000003 % 97 + h * 4096 / -7) & 0xff))
    done
    echo $h $x $w`,
  stdout: '3202810361 4534969798625951969 38466\n',
});

bashTest('a hot read takes a here-string as it would a pipe', {
  code: String.raw`
    for ((i = 0; i < 300; i++)); do
      text="$i:b\\:c: d "
      ((i == 298)) && text=$'x:y\nz'
      ((i == 299)) && text='end\'
      IFS=: read one two <<<"$text"
      status=$?
      read -ra words <<<$text
      ((i > 296)) && echo "$status [$one] [$two]" "$words"
    done
    read -r line; echo "$line"`,
  stdin: 'untouched\n',
  stdout: '0 [297] [b:c: d ] 297:b\\:c:\n0 [x] [y] x:y\n1 [end] [] end\\\nuntouched\n',
});

bashTest('a hot regular expression that backs up finds the same groups', {
  code: `
    for ((i = 0; i < 40; i++)); do
      [[ a=b=$i=c =~ ^(.*)=(.+)=(.*)$ ]] && first=\${BASH_REMATCH[*]}
      [[ "x y:$i:" =~ ([^ ]+):$ ]] && second=\${BASH_REMATCH[1]}
    done
    echo "$first $second"`,
  stdout: 'a=b=39=c a=b 39 c y:39\n',
});
