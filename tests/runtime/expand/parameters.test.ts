import { bashTest } from '../../support/bash.ts';

bashTest('an empty $@ inside a quoted default still makes a field', {
  code: `
    count() { echo $#; }
    count "\${unset-$@}" "\${HOME+"$@"}"
    count \${1+"$@"}
  `,
  stdout: '2\n0\n',
});

bashTest('the anchor of a replacement may come from a variable', {
  code: `
    text=abcabc start='#a' end='%c'
    echo "\${text/$start/X} \${text/$end/X} \${text/"$start"/X}"
  `,
  stdout: 'Xbcabc abcabX abcabc\n',
});

bashTest('a replacement never matches a negated bracket that starts with ]', {
  code: `
    text='a]b'
    echo "\${text//[!]]/-} \${text//[!]]*/-}"
  `,
  stdout: 'a]b -\n',
});

bashTest('an assigned default takes on the attributes of its array', {
  code: `
    declare -au names
    echo "\${names[2]=ada}"
  `,
  stdout: 'ADA\n',
});

bashTest('the length of an element before the start is an error', {
  code: `
    list=(a b)
    echo "\${#list[-3]}"; echo skipped
    echo $?
  `,
  stdout: '1\n',
});

bashTest('under nounset, only an array has a number of elements', {
  code: `
    set -u
    text=abc list=()
    echo "\${#list[@]} $((list))"
    echo "\${#text[@]}"
  `,
  stdout: '0 0\n',
  status: 1,
});

bashTest('@E stops at a NUL', {
  code: `
    text='a\\0b'
    echo "\${text@E}"
  `,
  stdout: 'a\n',
});

bashTest('a tilde follows a colon in a here-string, but not an equals sign in an array', {
  code: `
    HOME=/home/me
    cat <<<bin:~
    list=(dir=~)
    echo "$list"
  `,
  stdout: 'bin:/home/me\ndir=~\n',
});

bashTest('an assignment joins a changed list with IFS, even through @', {
  code: `
    set -- a b c
    IFS=,
    whole="$@" rest="\${@:2}" trimmed=\${@#x}
    echo "$whole / $rest / $trimmed"
  `,
  stdout: 'a b c / b,c / a,b,c\n',
});

bashTest('a here-document joins $* with spaces', {
  code: `
set -- a b
list=(c d)
IFS=,
cat <<END
$* \${list[*]}
END
`,
  stdout: 'a b c,d\n',
});

bashTest('a backslash does not hide the quote that ends a pair in a quoted default', {
  code: `
    echo "\${unset:-'\\'}"
  `,
  stdout: "'\\'\n",
});

bashTest('empty items joined by nothing count as empty in an assignment', {
  code: `
    set -- '' ''
    IFS=
    text=\${*:-default}
    echo "$text"
  `,
  stdout: 'default\n',
});
