import { describe, expect, test } from 'vitest';
import { type Dialect, staticContext } from '../../../src/lang/parse/context.ts';
import { ParseError } from '../../../src/lang/parse/error.ts';
import { parseExpression } from '../../../src/lang/parse/fragments.ts';
import { Parser, parseProgram } from '../../../src/lang/parse/parser.ts';
import { highlight } from '../../../src/lang/syntax/highlight.ts';
import { printTree } from '../../../src/lang/syntax/print-tree.ts';
import { formatDiagnostic } from '../../../src/lang/text/diagnostic.ts';
import { Source } from '../../../src/lang/text/source.ts';

function errorOf(code: string, dialect: Dialect = 'osh'): ParseError {
  try {
    parseProgram(new Source('t', code), staticContext(dialect));
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
  throw new Error(`it parses: ${code}`);
}

test('no line is read before it is needed', () => {
  const lines = ['echo a\n', 'cat <<E |\n', 'body\n', 'E\n', 'cat\n', 'never\n'];
  const parser = new Parser(
    { name: 't', readLine: () => lines.shift() ?? null },
    staticContext('osh'),
  );
  parser.next();
  expect(lines).toHaveLength(5);
  expect(parser.next()?.source.firstLine).toBe(2);
  expect(lines).toEqual(['never\n']);
});

test.each(['if a; then', 'a |', 'echo "a', 'echo $(', 'x=(1', 'f() {', '[[ a &&', '= [1,'])(
  'more input could complete: %s',
  (code) => expect(errorOf(code).incomplete).toBe(true),
);

test.each(['fi', 'a ;; b', 'echo )', '{ }', 'a | ! b'])('none could mend: %s', (code) =>
  expect(errorOf(code).incomplete).toBe(false),
);

test('an error quotes the line and points at the token', () => {
  expect(formatDiagnostic(errorOf('true\nif a; then b; done'))).toBe(
    "t:2:15: error: syntax error: expected 'fi', found 'done'\n" +
      '  if a; then b; done\n' +
      '                ^~~~\n',
  );
});

test.each([
  ['if a; then\r\n b\r\nfi\r\n', /CRLF/],
  ['\xef\xbb\xbfif a; then b; fi', /byte order mark/],
  ['\xff\xfef\0(\0)\0', /UTF-16/],
])('an error names how the file was saved: %j', (code, advice) =>
  expect(errorOf(code).hint).toMatch(advice),
);

test.each(['( ', '$(', '${x:-', '{ '])('nesting has a limit: %s', (opener) =>
  expect(errorOf(opener.repeat(100_000)).message).toBe('code is nested too deeply'),
);

describe('YSH', () => {
  const tree = (code: string) => {
    const source = new Source('t', code);
    return printTree(parseExpression(source, staticContext('ysh')), source, 'json').replace(
      /"(start|end)":\d+,?/g,
      '',
    );
  };

  test.each([
    ['1 + 2 * 3', '1 + (2 * 3)'],
    ['-2 ** 2', '-(2 ** 2)'],
    ['2 ** 3 ** 4', '2 ** (3 ** 4)'],
    ['not a in b or c', '(not (a in b)) or c'],
    ['a | b & c << 1', 'a | (b & (c << 1))'],
    ['0 ..< n - 1', '0 ..< (n - 1)'],
    ['a if b else c if d else e', 'a if b else (c if d else e)'],
    ['{a: 1\n[b]: 2}', "{'a': 1, [b]: 2}"],
    ['2 Ki', '0x8_00'],
    ["r#'it's'#", "u'it\\'s'"],
    ["'''\n  a\n    b\n  '''", "u'a\\n  b\\n'"],
  ])('%j is %j', (code, plain) => expect(tree(code)).toBe(tree(plain)));

  test.each([
    ['proc p { var x = 1; var x = 2 }', /already declared/],
    ['proc p { setvar x = 1 }', /not declared/],
    ['func f() { const x = 1 }', /const/],
    ['proc p { x=1 }', /shell assignment/],
    ['proc p { return (1) }', /only a func/],
    ['x = 1', /unexpected '='/],
    ['= $x', /needs no \$/],
    ["= '\\n'", /ambiguous/],
    ["= u'\\yff'", /byte escape/],
    ['= 9223372036854775808', /too big/],
    ['= f(a=1, 2)', /positional/],
    ['= / foo /', /not a character class/],
    ['echo `a`', /no_parse_backticks/],
    ['echo "a"b', /no_parse_word_join/],
    ['for x in list { echo }', /no_parse_bare_word/],
  ])('refuses %s', (code, message) => expect(errorOf(code, 'ysh').message).toMatch(message));

  test('suggests the word for an operator', () =>
    expect(errorOf('if (a && b) { echo }', 'ysh').hint).toMatch("'and'"));

  test('reads a byte order mark and CRLF', () => {
    const source = new Source('t', '\xef\xbb\xbfif (true) {\r\n  echo a \\\r\n b\r\n}\r\n');
    expect(printTree(parseProgram(source, staticContext('ysh')), source, 'abbrev-text')).toMatch(
      'words:["echo" "a" "b"]',
    );
  });
});

test.each([
  ['if ls -l >f # c', 'keyword:if command:ls word:-l redirect:> word:f comment:# c'],
  ['x=1 "a $(b', 'variable:x word:=1 string:"a  operator:$( command:b'],
  ['echo "a $b', 'command:echo string:"a  variable:$b'],
  ['echo )\nls', 'command:echo error:) command:ls'],
  ['var n = f(1)', 'keyword:var variable:n operator:= function:f operator:( number:1 operator:)'],
])('highlights %j', (code, expected) => {
  const source = new Source('t', code);
  const tokens = highlight(source, staticContext('osh')).map(
    (token) => `${token.kind}:${source.slice(token)}`,
  );
  expect(tokens.join(' ')).toBe(expected);
});
