import { bashTest } from '../../support/bash.ts';
import { shellTest } from '../../support/shell.ts';

bashTest('an array operand is assigned before the next operand is expanded', {
  code: `
    f() {
      local list=(x y z) count=\${#list[@]}
      echo "$count"
    }
    f
  `,
  stdout: '3\n',
});

bashTest('an array operand does not see the bindings of its own command', {
  code: `
    pair=left:right
    IFS=: declare -a parts=($pair)
    echo "\${#parts[@]}"
  `,
  stdout: '1\n',
});

bashTest('the command gets only the name of an array operand', {
  code: `
    declare -r colours=(red green)
    echo "$_"
    set -x
    { declare -A sizes=([small]='1 cm') unit=cm; } 2>&1
  `,
  stdout: "colours\n+ sizes=(['small']='1 cm')\n+ declare -A sizes unit=cm\n",
});

bashTest('assigning a list to a readonly array drops the line', {
  code: `
    readonly frozen=(1)
    declare frozen=(2); echo skipped
    echo "$? $frozen"
  `,
  stdout: '1 1\n',
});

bashTest('an array cannot be of both kinds', {
  code: `
    declare -A -a table
    echo $?
    declare -p table
  `,
  stdout: '1\ndeclare -A table\n',
});

bashTest('a bad key in an array literal loses only its own item', {
  code: `
    list=(first [-7]=lost [*]=lost second)
    echo "$? \${list[*]}"
  `,
  stdout: '0 first second\n',
});

bashTest('export -n does not make a variable', {
  code: `
    export -n ghost
    declare -p ghost || echo missing
  `,
  stdout: 'missing\n',
});

bashTest('allexport applies to a bare declaration', {
  code: `
    set -a
    declare later
    declare -p later
  `,
  stdout: 'declare -x later\n',
});

bashTest('a listing names a computed variable without reading it', {
  code: `
    declare -i | grep -w RANDOM
  `,
  stdout: 'declare -i RANDOM\n',
});

bashTest('the arrays of the call stack cannot be unset', {
  code: `
    unset BASH_SOURCE || echo refused
  `,
  stdout: 'refused\n',
});

bashTest('read -a heeds the attributes of its array', {
  code: `
    declare -ia sums
    read -ra sums <<<'1+1 2*3'
    echo "\${sums[@]}"
  `,
  stdout: '2 6\n',
});

shellTest('strict_array prints declarations briefly', {
  code: `
    shopt -s strict_array
    word=plain list=(a 'b c') sparse=([3]=x)
    declare -A table=([k]=v)
    declare -p word list sparse table
  `,
  stdout: `declare -- word=plain
declare -a list=(a 'b c')
declare -a sparse=([3]=x)
declare -A table=(['k']=v)
`,
});

shellTest('strict_array wants a key for each item of an associative array', {
  code: `
    shopt -s strict_array
    declare -A table
    table=(key value)
    echo $?
  `,
  stdout: '1\n',
});

shellTest('declare -p refuses a value that shell syntax cannot spell', {
  code: `
    var settings = {depth: 1}
    declare -p settings
    echo $?
  `,
  stdout: '1\n',
});

shellTest('a subscript may run a command that the script spells out, but not one from data', {
  code: `
    list=(a b c)
    unset 'list[$(echo 1)]'
    echo "\${list[@]}"
    index='$(echo 0)'
    unset "list[$index]"
  `,
  stdout: 'a c\n',
  status: 1,
});

bashTest('a local array cannot hide a readonly global', {
  code: `
    readonly list=(outer)
    f() { local list=(inner); echo "$? $list"; }
    f
  `,
  stdout: '1 outer\n',
});

bashTest('declare -f joins the continued lines of backquotes', {
  code: `
    f() { text=\`echo a \\
    b\`; }
    declare -f f
  `,
  stdout: 'f () \n{ \n    text=`echo a     b`\n}\n',
});

shellTest('strict_array keeps strings and arrays apart everywhere', {
  code: `
    shopt -s strict_array
    text=abc list=(1 2)
    for code in 'text[1]=x' ': \${#text[@]}' ': \${!text[@]}' ': $((list))' 'export list'; do
      (eval "$code") || echo "refused: $code"
    done
  `,
  stdout: `refused: text[1]=x
refused: : \${#text[@]}
refused: : \${!text[@]}
refused: : $((list))
refused: export list
`,
});

bashTest('the text of an array may end in a comment or a backslash', {
  code: `
    for text in 'one # note' 'two\\' 'three\\\\'; do
      declare -a "list=($text)"; echo "\${list[*]}"
    done
  `,
  stdout: 'one\ntwo\\\nthree\\\n',
});
