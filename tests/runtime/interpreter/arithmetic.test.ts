import { bashTest } from '../../support/bash.ts';

bashTest('operators bind as in C', {
  code: `echo $((1 + 2 * 3)) $((-2 ** 2)) $((2 ** 3 ** 2)) $((7 / -2)) $((-7 % 3)) $((1 << 4 | 1)) $((~5 & 15 ^ 3)) $((!0 + !7))
echo $((1 < 2 == 1)) $((0 ? 1 : 0 ? 2 : 3)) $((1, 2)) $((3 && 0 || 4))`,
  stdout: '7 4 512 -3 -1 17 9 1\n1 3 2 1\n',
});

bashTest('integers have 64 bits and wrap', {
  code: `echo $((2 ** 63)) $((2 ** 63 - 1)) $((9007199254740993 + 2)) $((1 << 64)) $((-1 >> 70)) $((-9223372036854775808 / -1))
echo $((0xffffffffffffffff)) $((3037000500 * 3037000500)) $((2 ** 40 | 5)) $(((2 ** 52 + 1) ^ -1)) $((-(2 ** 45) >> 33))`,
  stdout: `-9223372036854775808 9223372036854775807 9007199254740995 1 -1 -9223372036854775808
-1 -9223372036709301616 1099511627781 -4503599627370498 -4096
`,
});

bashTest('constants in other bases', {
  code: 'echo $((010)) $((0x1F)) $((2#101)) $((36#Z)) $((64#_@)) $((10#08)); x=09; echo $((10#$x)); ((x)) 2>/dev/null; echo $?',
  stdout: '8 31 5 35 4094 8\n9\n1\n',
});

bashTest('assignments and steps', {
  code: 'x=5; echo $((x++)) $((++x)) $((x -= 2)) $((x <<= 1)) $((y = z = 3)) $x $y; echo $((0 && x++)) $x $((--1)) $((x---1))',
  stdout: '5 7 5 10 3 10 3\n0 10 1 9\n',
});

bashTest('a value may itself be an expression', {
  code: "a=1+2; b='a * 2'; echo $((a * 3)) $(($a * 3)) $((b)); op=+; echo $((1 $op 1)); n=v; (($n = 4)); echo $v; r=r; ((r)) 2>/dev/null; echo $?",
  stdout: '9 7 6\n2\n4\n1\n',
});

bashTest('elements and keys', {
  code: "a=(1 2 3); declare -A m; k='x y]'; ((a[1] += 10, a[-1]++, m[$k] = 2, m[z]++)); i=0; ((a[i++] += 1)); echo ${a[@]} $i ${m[$k]} $((m[z] + a))",
  stdout: '2 12 4 1 2 3\n',
});

bashTest('an error drops the line, but only fails (( )) and let', {
  code: `
    echo $((1 / 0)); echo same
    echo next $?; ((1 +)); echo $?; let 1/0; echo $?; let 'x = 1' 0; echo $?`,
  stdout: 'next 1\n1\n1\n1\n',
});

bashTest('the integer attribute evaluates assignments', {
  code: 'declare -i n=2*3; n+=n; echo $n; n=word; echo $n; declare -ai a=(1+1); a+=(2*2); a[0]+=5; echo ${a[@]}',
  stdout: '12\n0\n7 4\n',
});

bashTest('a C-style loop may leave parts out', {
  code: 'for ((i = 0, j = 3; i < j; i++, j--)); do echo $i $j; done; for ((;;)); do ((++i > 3)) && break; done; echo $i',
  stdout: '0 3\n1 2\n4\n',
});
