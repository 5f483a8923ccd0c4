import { bashTest } from '../../support/bash.ts';

bashTest('a local hides a global from callees too', {
  code: 'x=g; show() { echo $x; }; f() { local x=l; show; }; f; show',
  stdout: 'l\ng\n',
});

bashTest('unset in a callee reveals the outer variable', {
  code: 'drop() { unset "$1"; }; f() { local x=l; unset x; echo ${x-unset}; local y=l; drop y; echo $y; }; x=g y=g; f',
  stdout: 'unset\ng\n',
});

bashTest('a binding lasts for one command', {
  code: "f() { echo $x; x=changed; }; x=1; x=2 f; echo $x; a=1 b=$a printenv b; x=3 echo $x; x=4 eval 'echo $x'; x=5 cat <<<$x; x+=6 f",
  stdout: '2\n1\n1\n1\n4\n1\n16\n',
});

bashTest('declare -g passes the locals by', {
  code: 'f() { local x=l; declare -g x=g; echo $x; }; f; echo $x',
  stdout: 'l\ng\n',
});

bashTest('declare -p prints what reads back', {
  code: "a=(1 '$x' [5]=$'\\n'); declare -A m=([k]=v ['a b']=''); declare -xr e='\"q\"'; declare -n r=a; declare -il u; declare -a n; declare -p a m e r u n",
  stdout: `declare -a a=([0]="1" [1]="\\$x" [5]=$'\\n')
declare -A m=([k]="v" ["a b"]="" )
declare -rx e="\\"q\\""
declare -n r="a"
declare -il u
declare -a n
`,
});

bashTest('set lists variables with quotes where needed', {
  code: "zz1='a b' zz2=plain zz3=$'\\t' zz4=(1) zz5=; set | grep ^zz",
  stdout: "zz1='a b'\nzz2=plain\nzz3=$'\\t'\nzz4=([0]=\"1\")\nzz5=\n",
});

bashTest('case attributes convert on assignment', {
  code: "declare -l l=AB; declare -u u=ab; declare -c c='hELLO wORLD'; l+=C; echo $l $u $c; declare +l l; l=Z; echo $l",
  stdout: 'abc AB Hello world\nZ\n',
});

bashTest('a readonly variable resists every change', {
  code: `readonly r=1; unset r; echo $?; declare r=2; echo $?; read r <<<3; echo $?; f() { local r; echo $?; }; f; r=4 true; echo $?
r=5; echo same
echo $r`,
  stdout: '1\n1\n1\n1\n0\n1\n',
});

bashTest('arrays are sparse, and count from the end', {
  code: "a=(x y); a[9]=z; a+=(w); unset 'a[1]'; echo ${!a[@]} ${#a[@]} ${a[-1]} ${a[-2]} $a; a[100000000]=far; a+=(on); echo ${!a[@]}; unset 'a[-1]'; a+=(again); echo ${a[@]: -1}",
  stdout: '0 9 10 3 w z x\n0 9 10 100000000 100000001\nagain\n',
});

bashTest('a string becomes element 0', {
  code: 's=one; s+=(two); declare -p s; t=x; t[2]=y; declare -p t; t=new; declare -p t; v=p; echo ${v[0]} ${#v[@]} "[${v[1]}]"',
  stdout: `declare -a s=([0]="one" [1]="two")
declare -a t=([0]="x" [2]="y")
declare -a t=([0]="new" [2]="y")
p 1 []
`,
});

bashTest("associative arrays list in bash's order", {
  code: "declare -A m=([one]=1 [two]=2 [three]=3 [four]=4); m[five]=5; unset 'm[two]'; echo ${!m[@]} / ${m[@]}; declare -A p=(a 1 b); declare -p p; m+=([one]+=1); echo ${m[one]}",
  stdout: 'four three one five / 4 3 1 5\ndeclare -A p=([b]="" [a]="1" )\n11\n',
});

bashTest('awkward keys stay keys', {
  code: "declare -A m; for k in ']' '$(x)' '@' 'a b' \"'\" '*'; do m[$k]=1; [[ -v m[$k] ]] && echo \"${m[$k]}\"; done; k='a b'; unset 'm[$k]'; echo ${#m[@]}",
  stdout: '1\n1\n1\n1\n1\n1\n5\n',
});

bashTest('an array literal may arrive as text', {
  code: 'declare -a \'a=(1 "2 3")\'; d=$(declare -p a); eval "${d/a=/b=}"; declare -A m="([k]=v)"; declare s=\'(not one)\'; declare -p b m s',
  stdout: `declare -a b=([0]="1" [1]="2 3")
declare -A m=([k]="v" )
declare -- s="(not one)"
`,
});

bashTest('namerefs read, write and chain', {
  code: `
    declare -n r=x q=r; q=1; echo $x \${!q}; a=(1 2); declare -n e='a[1]'; e=5; echo \${a[@]}; unset r; echo \${x-gone}; unset -n r; echo \${r-plain}
    push() { local -n list=$1; list+=("$2"); }; push a 9; echo \${a[@]}; declare -n it; for it in m n; do it=v; done; echo $m $n`,
  stdout: '1 x\n1 5\ngone\nplain\n1 5 9\nv v\n',
});

bashTest('exports reach programs, and arrays do not', {
  code: "export a=1 u; b=2; declare -x c=(1); env | grep '^[abcu]='; export -n a; set -a; d=4; set +a; env | grep '^[ad]='; export e=g; f() { local e; printenv e; e=l; printenv e; }; f",
  stdout: 'a=1\nd=4\ng\nl\n',
});

bashTest('functions can be exported', {
  code: 'f() { echo "got $1"; }; export -f f; "$SH" -c \'f x\'; printenv \'BASH_FUNC_f%%\'',
  stdout: 'got x\n() {  echo "got $1"\n}\n',
});

bashTest('local - restores the options', {
  code: 'f() { local -; set -f; echo $-; }; f; echo $-',
  stdout: 'fhBc\nhBc\n',
});

bashTest('localvar_inherit and local -I copy the outer value', {
  code: 'x=1; declare -a a=(1 2); f() { local -I x a; a+=(3); echo $x ${a[@]}; }; f; echo ${a[@]}',
  stdout: '1 1 2 3\n1 2\n',
});

bashTest('the call stack is visible', {
  code: `
    inner() { echo "\${FUNCNAME[@]} \${BASH_LINENO[@]} $LINENO"; caller 0; }
    outer() {
      inner
    }
    outer`,
  stdout: 'inner outer 4 6 2\n4 outer environment\n',
});

bashTest('RANDOM follows its seed', {
  code: 'RANDOM=42; echo $RANDOM $RANDOM; (: $RANDOM); echo $RANDOM; unset RANDOM; RANDOM=1; echo $RANDOM',
  stdout: '17772 26794\n1435\n1\n',
});

bashTest('SECONDS, $_ and PIPESTATUS', {
  code: 'SECONDS=100; echo $((SECONDS / 10)); : a b; echo $_; false | true | (exit 3); echo ${PIPESTATUS[@]}; ! false; echo ${PIPESTATUS[@]}',
  stdout: '10\nb\n1 0 3\n1\n',
});

bashTest('BASH_SUBSHELL and BASHPID tell subshells apart', {
  code: 'echo $BASH_SUBSHELL $(echo $BASH_SUBSHELL $(echo $BASH_SUBSHELL)); (echo $BASH_SUBSHELL; [ $BASHPID != $$ ] && echo child); { echo $BASH_SUBSHELL; } | cat',
  stdout: '0 1 2\n1\nchild\n1\n',
});

bashTest('FUNCNEST limits recursion', {
  code: `
    FUNCNEST=3; f() { echo $1; f $(($1 + 1)); }
    f 1; echo same
    echo next $?`,
  stdout: '1\n2\n3\nnext 1\n',
});

bashTest('set -u spares empty lists', {
  code: 'set -u; a=(); echo "$@" "${a[@]}" ${#a[@]} ${u-d}; (echo $u) 2>/dev/null; echo $?; (echo ${a[0]}) 2>/dev/null; echo $?; (echo $((u))) 2>/dev/null; echo $?',
  stdout: '0 d\n1\n1\n1\n',
});

bashTest('under assoc_expand_once, an unquoted element may have ] as its key', {
  code: `
    ln -s "$SH" bash
    ./bash -c 'shopt -s assoc_expand_once; declare -A map; key=]
      read map[$key] <<<bare; read "map[$key]" <<<quoted; echo "\${map[$key]}"'
  `,
  stdout: 'bare\n',
});
