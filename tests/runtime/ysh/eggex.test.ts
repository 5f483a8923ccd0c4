import { yshTests } from '../../support/ysh.ts';

const { test, values, failures } = yshTests();

values('translation to POSIX', [
  ["str(/ %start d+ '.' w* %end /)", '"^[[:digit:]]+\\\\.[[:alpha:][:digit:]_]*$"'],
  ["str(/ ('a' | 'b c')? dot{2,3} /)", '"(a|b c)?.{2,3}"'],
  ["str(/ [a-f 0-9 '-' ']'] ![space] !digit /)", '"[]a-f0-9-][^[:space:]][^[:digit:]]"'],
  ["str(/ %word_start 'x' %word_end /)", '"\\\\<x\\\\>"'],
]);

values('matching searches, and takes the longest', [
  ["['abc' ~ / 'b' /, 'abc' !~ / %start 'b' /, 'abc' ~ '^a.c$']", '[true,true,true]'],
  ["'ABC' ~ / 'abc' ; i /", 'true'],
  ["'abcd'.search(/ 'a' | 'abc' /).group(0)", '"abc"'],
  ["['a cat'.search(/ %word_start 'c' /).start(0), 'μs'.search(/ dot /).end(0)]", '[2,2]'],
  ["['ab'.leftMatch(/ 'b' /), 'ab'.leftMatch(/ 'b' /, pos=1).group(0)]", '[null,"b"]'],
]);

test('groups have numbers, names and converters', {
  code: `
    var found = 'at 9:05'.search(/ <capture d+ as hour: int> ':' <capture d+> <capture 'pm'>? /)
    pp test_ ([found.group('hour'), found.start(2), found.end(2), found.start(3)])
    pp test_ ([found.groups(), found.groupDict()])
  `,
  stdout: `
    (List)   [9,5,7,-1]
    (List)   [[9,"05",null],{"hour":9}]
  `,
});

test('a spliced eggex stays together, and a spliced string is literal', {
  code: `
    var Sign = / '+' | '-' /
    var point = '.'
    var number = / %start Sign? <capture d+> @point d+ %end /
    echo $['-12.5' ~ number] $[_group(1)] $['+' ~ number] $['1x5' ~ number]
  `,
  stdout: 'true 12 false false\n',
});

test('three slashes allow lines and comments', {
  code: `
    var date = ///
      d{4}  # the year
      '-' d{2}
    ///
    write 2024-05 24-05 | grep -E $date
  `,
  stdout: '2024-05\n',
});

failures('misuse', [
  ['= / abc /', 2, 'not a character class'],
  ['= / "a" /', 2, 'cannot hold double quotes'],
  ['= / d ; g /', 2, 'unknown flag'],
  ["= / 'ab'+ /", 1, 'put ( ) around'],
  ["var i = / 'a' ; i /; = / @i /", 1, 'same flags'],
  ["= 'a'.search(/ 'a' /).group(1)", 3, 'there is no group 1'],
  ["call 'a' ~ / d /; = _group(0)", 3, 'there is no match'],
]);
