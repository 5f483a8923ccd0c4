// YSH that is written in the shell's style has generated code too. Each test also runs as that.
import { yshTests } from '../../support/ysh.ts';

const { test } = yshTests();

test('case … esac picks the first arm that matches, and passes on break and return', {
  code: String.raw`proc kind (word) {
      case $word in
        ''|\#*) echo blank ;;
        *\ *) echo spaced; return ;;
        [0-9]*.*|v?) echo version ;;
        '*') ;;
        a*z) echo ends ;;
      esac
      echo "done $?"
    }
    for word in '' '#x' 'a b' 1.2 v1 '*' az a stop never { case $word in stop) break ;; esac; kind $word }
    shopt -s nocasematch; kind AZ`,
  stdout: `
    blank
    done 0
    blank
    done 0
    spaced
    version
    done 0
    version
    done 0
    done 0
    ends
    done 0
    done 0
    ends
    done 0
  `,
});

test('the operators of a parameter work on text and on numbers', {
  code: `func parts(p) {
      return ([\${p#*/}, \${p##*/}, \${p%.*}, \${p%%.*}, \${p#a/}, \${p%'.gz'}, \${p//[ab]/_}, \${p^^}, \${p:1:2}, "\${#p}"])
    }
    echo @[parts('a/b/é.tar.gz')]; echo @[parts(-1.5)]`,
  stdout: `
    b/é.tar.gz é.tar.gz a/b/é.tar a/b/é b/é.tar.gz a/b/é.tar _/_/é.t_r.gz A/B/É.TAR.GZ /b 12
    -1.5 -1.5 -1 -1 -1.5 -1.5 -1.5 -1.5 1. 4
  `,
});

test('a fallback tells unset from empty, and any other operator wants a value', {
  code: `proc show (empty, full) {
      echo "[\${nope-a}\${empty-b}\${empty:-c}\${full:-d}|\${nope+e}\${empty+f}\${empty:+g}\${full:+$full!}]"
      echo \${nope#x}
    }
    show '' F`,
  stdout: '[acF|fF!]\n',
  stderr: 'nope: unbound variable',
  status: 1,
});

test('test compares integers in any spelling, and refuses other words', {
  code: `proc less (a, b) { if test $a -lt $b { echo yes } else { echo "no $?" } }
    less -3 2; less 010 9; less ' 7' 8; less 9007199254740992 9007199254740993; less x 1`,
  stdout: 'yes\nno 1\nyes\nyes\nno 2\n',
  stderr: 'x: integer expression expected',
});

test('append takes words, and leaves flags and other targets to the builtin', {
  code: `proc add (a, b; items) { append $a $b (items) }
    var items = []; add x y (items); add -- -z (items); echo @items
    try { add x y ({}) }; echo $[_error.code]`,
  stdout: 'x y -z\n3\n',
});

test('read splits neat and untidy lines alike', {
  code: String.raw`proc spaced { while read -r a b { echo "[$a][$b]" } }
    proc colons (text) { IFS=: read -r a b <<< $text; echo "[$a][$b]" }
    write 'x y z' 'x  y' ' x y ' x '' | spaced
    for text in a:b:c a:b: a::b: :a $[u'a:b\nc'] { colons $text }`,
  stdout: `
    [x][y z]
    [x][y]
    [x][y]
    [x][]
    [][]
    [a][b:c]
    [a][b]
    [a][:b:]
    [][a]
    [a][b]
  `,
});

test('json read takes a here-string, and reports one that is no JSON', {
  code: `proc parse (text) { json read (&value) <<< $text; json write (value, space=0) }
    parse '{"a": [1]}'; try { parse '{"a"' }; echo $[_error.code]`,
  stdout: '{"a":[1]}\n1\n',
  stderr: '(input):',
});

test('a message goes to its descriptor, and fails if that is closed', {
  code: `proc say (text) { echo $text >&3; printf '%s!\\n' $text >&3 }
    say hi 3> out; cat out; try { say lost }; echo $[_error.code]`,
  stdout: 'hi\nhi!\n1\n',
  stderr: '3: Bad file descriptor',
});

test('a block that is passed on may be null, and then the default applies', {
  code: `proc run (; ; ; body=^(echo default)) { call io->eval(body) }
    proc pass (; ; ; body) { run (; ; body) }
    pass { echo given }; pass`,
  stdout: 'given\ndefault\n',
});

test('read expands its here-string once, and declares nothing if it fails', {
  code: String.raw`var a = 'global'; var calls = 0
    func text() { setglobal calls += 1; return (u'x\\\ny z\nw') }
    proc both { read -r _ b <<< $[text()]; echo "[$b] $_"; read c d <<< $[text()]; echo $c $d $calls }
    proc closed { if read -r a { true }; echo $a }
    both; closed <&- 2>/dev/null`,
  stdout: '[] b\nxy z 2\nglobal\n',
});

test('a negated command gives its status to what follows', {
  code: `proc p (x) {
      if ! test $x = a && ! test $x = b { echo "other $?" } else { echo "known $?" }
      ! test $x = a || echo "a $?"
    }
    p a; p c`,
  stdout: 'known 1\na 1\nother 0\n',
});

test('a loop that reads a shared file leaves the rest of it to the next program', {
  code: `seq 5000 > numbers
    { $[ENV.OILS] ysh -c 'while read -r n { test $n -lt 4000 || break }; head -n 1'; head -n 1 } < numbers`,
  stdout: '4001\n4002\n',
});
