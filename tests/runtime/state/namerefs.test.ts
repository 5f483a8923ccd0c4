import { bashTest } from '../../support/bash.ts';
import { shellTest } from '../../support/shell.ts';

bashTest('a nameref to all elements gives a field for each', {
  code: `
    names=('Ada L' Grace)
    declare -n all='names[@]' joined='names[*]'
    printf '<%s>' "$all"
    for name in "$all"; do echo "$name"; done
    IFS=,
    echo "$joined"
  `,
  stdout: '<Ada L><Grace>Ada L\nGrace\nAda L,Grace\n',
});

bashTest('a nameref to one element has no length and no attributes', {
  code: `
    words=(alpha beta)
    declare -n second='words[1]'
    echo "$second \${#second} [\${second@a}]"
  `,
  stdout: 'beta 0 []\n',
});

bashTest('an operator after an indirect nameref applies to the name', {
  code: `
    target=value
    declare -n ref=target
    echo "\${!ref:-none} \${!ref#tar} \${!ref:+set}"
  `,
  stdout: 'target get set\n',
});

bashTest('a readonly nameref stays one', {
  code: `
    declare -rn ref=target
    declare +n ref || echo refused
  `,
  stdout: 'refused\n',
});

bashTest('declaring through a local nameref makes a local', {
  code: `
    fill() {
      local -n out=$1
      local out=inner
      echo "$result"
    }
    result=outer
    fill result
    echo "$result"
  `,
  stdout: 'inner\nouter\n',
});

bashTest('a loop stops at a word that its nameref cannot name', {
  code: `
    declare -n ref
    for ref in good 'not good' unreached; do echo "\${!ref}"; done; echo $?
  `,
  stdout: 'good\n1\n',
});

bashTest('a nameref that names nothing has no elements', {
  code: `
    declare -n ref
    ref[0]=x
    echo $?
  `,
  stdout: '1\n',
});

shellTest('strict_nameref refuses a nameref that names nothing', {
  code: `
    shopt -s strict_nameref
    declare -n ref
    (ref=target) || echo 'not assigned'
    (echo "$ref") || echo 'not read'
  `,
  stdout: 'not assigned\nnot read\n',
});

bashTest('a local nameref cannot assign to an element of its own name', {
  code: `
    list=(old)
    change() { local -n list='list[0]'; list=new; }
    change
    echo "$? \${list[0]}"
  `,
  stdout: '1 old\n',
});

bashTest('a nameref to nothing cannot be a pointer', {
  code: `
    declare -n pointer=missing
    echo "\${!pointer[0]}"
    echo $?
  `,
  stdout: '1\n',
});
