// Every expected output here is what bash 5.2 prints.
import { describe } from 'vitest';
import { shellTest } from '../../support/shell.ts';

function cases(title: string, table: Record<string, [code: string, stdout: string]>) {
  describe(title, () => {
    for (const [name, [code, stdout]] of Object.entries(table)) shellTest(name, { code, stdout });
  });
}

cases('words', {
  'a continuation may split a keyword, an operator or a name': [
    'i\\\nf true &\\\n& x\\\ny=1; then echo $x\\\ny; fi',
    '1\n',
  ],
  'a subscript may hold blanks': ['a[1 + 1]=x; b=([2 * 2]=y); echo ${!a[@]} ${!b[@]}', '2 4\n'],
  'an array followed by text is a string': ['c=(1   2)x; echo "$c"', '(1 2)x\n'],
  'eval and let take parentheses': ['eval d=(1 2); let e=(1+2)*3; echo ${d[1]} $e', '2 9\n'],
  'single quotes hide a brace in a quoted default': [`echo "\${u:-'}'}"`, "'}'\n"],
  'but not in POSIX mode': [`set -o posix\nu=1; echo "\${u:-'}'}"`, "1'}\n"],
  'a hash is a name or a prefix': ['set -- a b; echo ${#} ${##} ${#-x} ${#1} ${!#}', '2 1 2 1 b\n'],
  'the pattern of // may be a slash': ['x=a/b; echo ${x///} ${x////_}', 'ab a_b\n'],
  'a slice may hold a conditional': ['x=abcdef; echo ${x:1?2:3:2}', 'cd\n'],
  'a bad substitution matters only if it is reached': ['false && echo ${x!}; echo on', 'on\n'],
  'so does an error in backquotes': ['false && echo `if`; echo on', 'on\n'],
  'backquotes nest': ['echo `echo \\`echo in\\``', 'in\n'],
});

cases('commands', {
  'a case pattern does not close a substitution': ['echo $(case a in a) echo y;; esac)', 'y\n'],
  'two parentheses may be two subshells': ['((echo a); echo b); echo $((echo c) )', 'a\nb\nc\n'],
  'a keyword may follow a compound command': ['if (true) then { echo a; } fi', 'a\n'],
  'a keyword is a word elsewhere': ['for do in done; do echo $do; done', 'done\n'],
  'a loop may have braces': ['for ((i = 0; i < 1; i++)) { echo $i; }', '0\n'],
  'a function has several spellings': [
    'function f { echo a; }; function g ( echo b ); h() [[ x ]]; f; g; h',
    'a\nb\n',
  ],
  'a regular expression may hold blanks and bars': ['[[ "b c" =~ ^(a|b c)$ ]] && echo y', 'y\n'],
  'patterns in [[ ]] are always extended': ['[[ a == !(b) ]] && echo y', 'y\n'],
  "YSH's keywords are free for functions": [
    'main() { call "f(x)"; var a = b c; }\ncall() { echo "$1"; }\nvar() { echo $#; }\nmain',
    'f(x)\n4\n',
  ],
});

cases('here-documents', {
  'several follow one line': ['cat <<A; cat <<"B"\n$((1))\nA\n$((2))\nB', '1\n$((2))\n'],
  'one may end with its substitution': ['x=$(cat <<E\na\nE); echo "$x"', 'a\n'],
  'a continuation hides the delimiter': ['cat <<E\na\\\nE\nE', 'aE\n'],
  'tabs are removed inside substitutions': ['cat <<-E\n\t$(echo "p\n\tq")\n\tE', 'p\nq\n'],
});

cases('aliases', {
  'one may hold keywords and operators': [
    "shopt -s expand_aliases; alias b='true &&\nif true; then' e=fi\nb echo in; e",
    'in\n',
  ],
  'a final blank expands the next word': [
    "shopt -s expand_aliases; alias e='echo ' x=y y=z\ne x x",
    'z x\n',
  ],
  'one does not expand inside itself': [
    "shopt -s expand_aliases; alias echo='echo a'\necho `echo b`",
    'a a b\n',
  ],
});

shellTest('a function is printed as bash prints it', {
  code: 'f() { if a; then b >o; elif c; then d|e & fi; case $1 in x|y) z;; esac; }; declare -f f',
  stdout: [
    'f () ',
    '{ ',
    '    if a; then',
    '        b > o;',
    '    else',
    '        if c; then',
    '            d | e &',
    '        fi;',
    '    fi;',
    '    case $1 in ',
    '        x | y)',
    '            z',
    '        ;;',
    '    esac',
    '}\n',
  ].join('\n'),
});

shellTest('a printed function with here-documents reads back', {
  code: 'f() { cat <<A | cat\n1\nA\nif cat <<B; then echo 3; fi\n2\nB\n}; eval "$(declare -f f)"; f',
  stdout: '1\n2\n3\n',
});
