import { bashTest } from '../../support/bash.ts';

bashTest('fields split at IFS, and a delimiter that is not blank keeps empty ones', {
  code: `
    p() { printf '<%s>' "$@"; echo; }
    x=' a  b '; p $x; p L\${x}R; IFS=:; x=':a::b:'; p $x; p \${x}z
    IFS=': '; x=' a : b :: c '; p $x; IFS=; p $x; unset IFS; p $x`,
  stdout: `<a><b>
<L><a><b><R>
<><a><><b>
<><a><><b><z>
<a><b><><c>
< a : b :: c >
<a><:><b><::><c>
`,
});

bashTest('"$@" and "$*" in every kind of context', {
  code: `
    p() { printf '<%s>' "$@"; echo " $#"; }
    set -- 'a b' '' c; p "$@"; p $@; p "$*"; p x"$@"y; IFS=-; p "$*" $*; v=$*; w=$@; p "$v" "$w"
    IFS=; p $*; p "$*"; set --; p "$@"; p "$@"""; p "$e$@"; p "$*"; p "\${@:-d}" "\${@+s}"`,
  stdout: `<a b><><c> 3
<a><b><c> 3
<a b  c> 1
<xa b><><cy> 3
<a b--c><a b><><c> 4
<a b--c><a b  c> 2
<a b><c> 2
<a bc> 1
<> 0
<> 1
<> 0
<> 1
<d> 1
`,
});

bashTest('IFS may hold a character of several bytes', {
  code: 'IFS=é; x=aébèc; printf \'<%s>\' $x; set -- 1 2; echo "$*"',
  stdout: '<a><bèc>1é2\n',
});

bashTest('defaults, alternatives and assignment in a parameter', {
  code: `
    e=; printf '<%s>' "\${u-a}" "\${e-a}" "\${e:-a}" "\${u+b}" "\${e+b}" "\${e:+b}" \${u:-1 2} \${u:-"1 2"} "\${u:-'q'}"
    echo; : \${n:=x y}; echo "$n"; declare -i i; echo \${i:=2+3}; a=(); : \${a[2]=z}; declare -p a`,
  stdout: '<a><><a><><b><><1><2><1 2><\'q\'>\nx y\n5\ndeclare -a a=([2]="z")\n',
});

bashTest('a required parameter ends the shell', {
  code: '(: ${u:?gone}) 2>&1 | head -n 1 | grep -c gone; f() { : ${1?}; echo no; }; (f) 2>/dev/null; echo $?',
  stdout: '1\n1\n',
});

bashTest('prefixes and suffixes are stripped by pattern', {
  code: `
    x=a.b.c/d.e; echo \${x#*.} \${x##*.} \${x%.*} \${x%%.*} \${x#?} \${x%[a-e]} "\${x#"a.*"}"
    p='*.'; echo \${x#$p} \${x#"$p"}; a=(ab cb); echo \${a[@]%b}; shopt -s extglob; echo \${x##+([a-c.])}`,
  stdout: `b.c/d.e e a.b.c/d a .b.c/d.e a.b.c/d. a.b.c/d.e
b.c/d.e a.b.c/d.e
a c
/d.e
`,
});

bashTest('substitution by pattern, with & for the match', {
  code: `
    x=banana; echo \${x/a/o} \${x//a/o} \${x/#b/c} \${x/%a/!} \${x//[ab]} \${x/#/>} \${x//n/[&]} \${x//n/\\&} \${x//n/"&"}
    r='<&>'; echo \${x/b/$r} \${x/b/"$r"}; shopt -u patsub_replacement; echo \${x/b/$r}; e=; echo "[\${e/#/p}][\${u/#/p}][\${x//$e/z}]"`,
  stdout: `bonana bonono canana banan! nn >banana ba[n]a[n]a ba&a&a ba&a&a
<b>anana <&>anana
<&>anana
[p][][banana]
`,
});

bashTest('substrings count characters', {
  code: 'x=héllo; echo ${#x} ${x:1:1} ${x: -2} ${x:1:-1} "[${x:9}]" "[${x: -9}]" ${x:(-3):2}; LC_ALL=C; echo ${#x}',
  stdout: '5 é lo éll [] [] ll\n6\n',
});

bashTest('the length of a substring is evaluated only if the offset is within the text', {
  code: 's=ab n=0 z=0 e=(); for ((i = 0; i < 3000; i++)); do x=${s:i%5:n++}; done; echo $n${s:3:1/z}${e[@]:n++} $n',
  stdout: '1800 1800\n',
});

bashTest('slices of arrays and of the arguments', {
  code: 'a=([1]=a [5]=b [6]=c); echo ${a[@]:2} / ${a[@]: -2:1} / ${a[@]::2}; set -- 1 2 3; echo ${@:2} / ${@: -1} / ${*:1:2} / ${@:0:1}',
  stdout: 'b c / b / a b\n2 3 / 3 / 1 2 / osh\n',
});

bashTest('case conversion', {
  code: "x='élan vital'; echo ${x^} ${x^^} ${x^^[aeiou]}; y=ABC; echo ${y,} ${y,,} ${y~} ${x~~} ${x@u} ${y@L}",
  stdout: `Élan vital ÉLAN VITAL élAn vItAl
aBC abc aBC ÉLAN VITAL Élan vital abc
`,
});

bashTest('transformations quote and describe', {
  code: `
    x=$'it\\'s\\n'; y='a b'; declare -ir n=1; a=(1 'x y'); declare -A m=([k]=v)
    echo "\${x@Q}" "\${y@Q}" "\${y@A}" "\${n@A}" "\${n@a}" "\${a[@]@Q}" "\${a[@]@A}" "\${m[@]@K}" "\${a[@]@k}"; e='a\\tb'; echo "\${e@E}"`,
  stdout:
    "$'it\\'s\\n' 'a b' y='a b' declare -ir n='1' ir '1' 'x y' declare -a a=([0]=\"1\" [1]=\"x y\") k \"v\"  0 1 1 x y\na\tb\n",
});

bashTest('indirection reaches variables, elements and arguments', {
  code: `
    v=1; a=(x y); set -- p q; for r in v 'a[1]' 'a[@]' 2 '#' '@'; do printf '<%s>' "\${!r}"; done; echo
    r=u; echo \${!r:-none} \${!#}; pre_a=1 pre_b=2; echo \${!pre_*} "\${!a[@]}"`,
  stdout: '<1><y><x><y><q><2><p><q>\nnone q\npre_a pre_b 0 1\n',
});

bashTest('tildes expand at the start and after colons in assignments', {
  code: 'HOME=/h; p=~/a:~/b; echo ~ ~/x "~" \\~ a~ $p q=~/z ~nobody-here ${u:-~}; cd /; OLDPWD=/o; echo ~+ ~-; echo ~root',
  stdout: '/h /h/x ~ ~ a~ /h/a:/h/b q=/h/z ~nobody-here /h\n/ /o\n/root\n',
});

bashTest('braces make lists and sequences', {
  code: 'echo {a,b}{1..2} {05..10..5} {c..a} x{,y} {a} {a,{b,c}}d "{a,b}" {1..$u}; set +B; echo {a,b}',
  stdout: 'a1 a2 b1 b2 05 10 c b a x xy {a} ad bd cd {a,b} {1..}\n{a,b}\n',
});

bashTest('globs follow their options', {
  code: `
    touch a.c b.c .h 'x y.c'; mkdir -p d/e; touch d/e/f.c; echo *.c '*'.c [ab].? z*; shopt -s nullglob; echo z* end
    shopt -s dotglob globstar; echo *h **/*.c; GLOBIGNORE='a*'; echo *.c; set -f; echo *`,
  stdout: 'a.c b.c x y.c *.c a.c b.c z*\nend\n.h a.c b.c d/e/f.c x y.c\nb.c x y.c\n*\n',
});

bashTest('failglob drops the line', {
  code: `
    shopt -s failglob
    echo none*; echo same
    echo next $?`,
  stdout: 'next 1\n',
});

bashTest('command substitution trims newlines and nests', {
  code: `
    x=$(printf 'a\\n\\nb\\n\\n'); echo "[$x]" $(echo $(echo in)) \`echo \\\`echo old\\\`\` "$(case x in x) echo c;; esac)"
    echo hi >f; echo $(<f); y=$(exit 3); echo $?; echo $(exit 4) $?`,
  stdout: '[a\n\nb] in old c\nhi\n3\n4\n',
});

bashTest('process substitution gives paths to pipes', {
  code: 'diff <(echo a) <(echo a) && echo same; while read -r l; do echo "<$l>"; done < <(printf \'1\\n2\\n\'); echo x > >(cat); wait $!',
  stdout: 'same\n<1>\n<2>\nx\n',
});

bashTest('ANSI-C strings', {
  code: "printf '%s|' $'a\\tb' $'\\x41\\101\\u00e9' $'\\cA' $'q\\'' $'a\\0b' | od -An -c",
  stdout: "   a  \\t   b   |   A   A 303 251   | 001   |   q   '   |   a   |\n",
});

bashTest('here-documents expand unless quoted', {
  code: `x=1; cat <<A; cat <<'B'; cat <<-C
$x \\$x "q" $(echo s) \\
joined
A
$x \\n
B
	tab $x
	C
cat <<<"$x  y"`,
  stdout: '1 $x "q" s joined\n$x \\n\ntab 1\n1  y\n',
});

bashTest('a dollar before double quotes is dropped', {
  code: 'x=1; echo $"a $x" "$" a$ "${u:-$\'t\\x41\'}"',
  stdout: 'a 1 $ a$ tA\n',
});

bashTest('a final star in GLOBIGNORE covers deeper paths', {
  code: `
    mkdir -p build/obj src/lib
    touch build/obj/a src/lib/b
    GLOBIGNORE='build/*'
    echo */*/*
  `,
  stdout: 'src/lib/b\n',
});

bashTest("GLOBIGNORE switches dotglob, and a subshell's change of it is undone", {
  code: `
    touch .hidden plain
    GLOBIGNORE=other
    echo *
    unset GLOBIGNORE
    echo *
    shopt -s dotglob
    (GLOBIGNORE=other)
    echo *
  `,
  stdout: '.hidden plain\nplain\n.hidden plain\n',
});
