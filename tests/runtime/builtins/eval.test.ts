import { bashTest } from '../../support/bash.ts';

bashTest('eval assigns plain text and single parameters', {
  code: `
    set -- zero 'a  b' '*'; shift; v='$1 "q"' n=$((6 * 7)) list=(first second)
    for word in '$1' '"$2"' '\${v}' '"\${n}"' '$list' '$unset' '$10' '$v$n' a/b:c '""' '' '~' '$' '"$v""$n"'; do
      HOME=/h eval "x=$word"; echo "$? [$x]"
    done`,
  stdout: `0 [a  b]
0 [*]
0 [$1 "q"]
0 [42]
0 [first]
0 []
0 [a  b0]
0 [$1 "q"42]
0 [a/b:c]
0 []
0 []
0 [/h]
0 [$]
0 [$1 "q"42]
`,
});

bashTest('an assignment through eval heeds attributes, options and subshells', {
  code: `
    declare -i sum; declare -u loud; declare -n alias=real; export shown; v=1+2
    for name in sum loud alias shown; do eval "$name=\\$v"; done; eval loud=abc
    echo $sum $loud $real $(printenv shown)
    (eval v=inner); echo $v
    set -a; eval all=yes; set +a; printenv all
    (set -x; eval v=traced) 2>&1
    (readonly v; eval v=refused; echo "status $?") 2>/dev/null
    (set -u; eval 'v=$nothing'; echo unreached) 2>/dev/null
    false; eval v=last; echo $? $_`,
  stdout: '3 ABC 1+2 1+2\n1+2\nyes\n+ eval v=traced\n++ v=traced\n0 v=last\n',
});
