import { yshTests } from '../../support/ysh.ts';

const { test, values, failures } = yshTests();

test('only what is substituted is escaped', {
  code: `
    var name = "<O'Neil & \\"co\\">"
    write -- "<b>$name</b>"html "?q=$name&n=$[1 + 1]"url "name = $name"sql "[$name]"json
  `,
  stdout: `
    <b>&lt;O&#39;Neil &amp; &quot;co&quot;&gt;</b>
    ?q=%3CO%27Neil%20%26%20%22co%22%3E&n=2
    name = '<O''Neil & "co">'
    ["<O'Neil & \\"co\\">"]
  `,
});

test('a shell reads back just what was substituted', {
  code: `
    var odd = u'it\\'s $(two)\\n\`lines\` *'
    sh -c "printf '<%s>' $odd $[['a b', '']]"sh
  `,
  stdout: "<it's $(two)\n`lines` *><a b><>",
});

values('json and sql keep the type of a value', [
  ['"$[{a: [1, null]}] $[1.5] $[\'1\']"json', '"{\\"a\\":[1,null]} 1.5 \\"1\\""'],
  ['"$[null], $[true], 1-$[-5], ($[[1, \'a\']])"sql', '"NULL, TRUE, 1-(-5), (1, \'a\')"'],
]);

test('every kind of string and substitution can be tagged', {
  code: `
    var x = '<'
    write -n -- """
      <p>$x $(echo '>') \${unset:-&}</p>
      """html
    echo $[evalExpr(^"<$x"html)] $"$x"html
  `,
  stdout: `
    <p>&lt; &gt; &amp;</p>
    <&lt; &lt;
  `,
});

test('filters and formats', {
  code: `
    var query, list, third = 'a b&c', [1, 'x'], 1 / 3
    write -- \${query|url} \${query|sh} \${list|json} \${third %.2f} "\${query %7s}|"
  `,
  stdout: `
    a%20b%26c
    'a b&c'
    [1,"x"]
    0.33
      a b&c|
  `,
});

test('in OSH a word after a string is more text', {
  shell: 'osh',
  code: "x='<'; echo \"$x\"html r#'a'#",
  stdout: '<html r#a#\n',
});

failures('misuse', [
  ['var x = 1; echo ${x|htm}', 3, "did you mean 'html'?"],
  ["var x = 'a'; echo ${x %d}", 3, 'cannot be formatted as %d'],
  ['var x = {}; echo "$x"html', 3, 'cannot be part of a word'],
]);

test("a value may not break out of the author's own quotes", {
  code: `var plain, hostile = 'a.txt', '; echo $(id)'
    echo "cat '$plain' # it's $hostile"sh
    for text in ([^["echo '$hostile'"sh], ^["echo \\"$hostile\\""sh], ^["a = '$plain'"sql], ^["[\\"$plain\\"]"json]]) {
      try { call io->evalExpr(text) }; echo $[_error.code]
    }`,
  stdout: `cat ''a.txt'' # it's '; echo $(id)'\n3\n3\n3\n3\n`,
});

test('a format reads leading zeros as decimal, except in a mode', {
  code: `var month, ten, mode = '08', '-010', '0755'
    echo \${month %02d} \${ten %d} \${ten %s} \${mode %04o}`,
  stdout: '08 -10 -010 0755\n',
});

test('a quote that opens nothing stops no value', {
  code: String.raw`var x = 'a b'
    echo "printf \$'it\\'s' $x"sh; echo "echo \"\$(printf '\"')\" $x"sh
    echo "select E'it\\'s', $x"sql; echo "select \$\$it's\$\$, $x"sql; echo "select [it's], $x"sql`,
  stdout: String.raw`printf $'it\'s' 'a b'
echo "$(printf '"')" 'a b'
select E'it\'s', 'a b'
select $$it's$$, 'a b'
select [it's], 'a b'
`,
});
