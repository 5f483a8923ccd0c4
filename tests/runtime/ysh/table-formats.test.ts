import { yshTests } from '../../support/ysh.ts';

const { test, failures } = yshTests(`
  source $LIB_YSH/table.ysh
  proc csv (text, ...flags) { printf -- $text | table from-csv @flags | table to-json --lines }
`);

test('quotes, line breaks in cells, CRLF, a BOM and empty rows', {
  code: `
    csv '\\357\\273\\277name,note\\r\\n"Ada, L","say ""hi""\\r\\nthere"\\r\\n\\r\\n,\\r\\nBo,\\r\\n'
  `,
  stdout: `
    {"name":"Ada, L","note":"say \\"hi\\"\\nthere"}
    {"name":"Bo","note":""}
  `,
});

test('the separator is found', {
  code: `
    csv 'a;b\\n1;x,y\\n'
    csv 'a|b\\n1|2\\n'
    csv 'a, b\\n1, "x"\\n'
    csv 'sep=:\\na:b\\n1:2'
  `,
  stdout: `
    {"a":1,"b":"x,y"}
    {"a":1,"b":2}
    {"a":1,"b":"x"}
    {"a":1,"b":2}
  `,
});

test('a column has a type only if nothing is lost', {
  code: `
    csv 'code,odd,n,x,ok,big\\n007,1e5x,1,1,TRUE,12345678901234567890\\n1,2,,2.5,false,1\\n'
  `,
  stdout: `
    {"code":"007","odd":"1e5x","n":1,"x":1.0,"ok":true,"big":"12345678901234567890"}
    {"code":"1","odd":"2","n":null,"x":2.5,"ok":false,"big":"1"}
  `,
});

test('other encodings', {
  code: `
    printf 'é,b\\n1,2\\n' | iconv -t UTF-16 | table from-csv | table to-csv
    csv 'name\\n\\351\\200\\n' --windows-1252
  `,
  stdout: `
    é,b
    1,2
    {"name":"é€"}
  `,
});

test('grouped digits are read when their style is given', {
  code: `
    csv 'a;b\\n1.200;1 234,5\\n' --decimal-comma
    csv 'a,b\\n"1,200",1.200\\n' --thousands
  `,
  stdout: `
    {"a":1200,"b":1234.5}
    {"a":1200,"b":1.2}
  `,
});

test('without it they stay text, and so does what could be read both ways', {
  code: "csv 'a;b;c\\n1.200;0,5;1.25\\n'",
  stdout: '{"a":"1.200","b":"0,5","c":1.25}\n',
  stderr: 'pass --decimal-comma or --thousands',
});

test('a word for no value keeps a column text, until it is named', {
  code: `
    csv 'n\\n1\\nn/a\\n'
    csv 'n\\n1\\nn/a\\n' --null n/a
  `,
  stdout: `
    {"n":"1"}
    {"n":"n/a"}
    {"n":1}
    {"n":null}
  `,
  stderr: 'pass --null WORD',
});

test('a row of totals is pointed out', {
  code: "csv 'item,n\\nnut,1\\nTotal,1\\n'",
  stdout: `
    {"item":"nut","n":1}
    {"item":"Total","n":1}
  `,
  stderr: 'looks like a total',
});

test('titles, no header, and a file as an operand', {
  code: `
    printf 'Report\\n\\n1\\t"x\\n' > report.tsv
    table from-tsv --skip 2 --no-header --text report.tsv | table to-json
  `,
  stdout: `
    [
      {"c1":"1","c2":"\\"x"}
    ]
  `,
});

test('from-json takes arrays and lines, with any keys', {
  code: `
    echo '[{"a": 1}, {"b": {"c": null}}] {"a": 2.5}' | table from-json | table to-json --lines
  `,
  stdout: `
    {"a":1.0,"b":null}
    {"a":null,"b":{"c":null}}
    {"a":2.5,"b":null}
  `,
});

test('to-csv keeps text from running as a formula', {
  code: `
    table write ([{a: '=1+1', b: '@x', c: -2, d: '-2', e: 'x,"y"'}]) > t.tsv8
    table to-csv < t.tsv8
    table to-csv --allow-formulas --sep ';' < t.tsv8
  `,
  stdout: `
    a,b,c,d,e
    '=1+1,'@x,-2,-2,"x,""y"""
    a;b;c;d;e
    =1+1;@x;-2;-2;"x,""y"""
  `,
});

test('a row whose only cell is empty survives CSV', {
  code: `
    table write ({a: ['', 'x']}) | table to-csv | table from-csv | table to-json --lines
  `,
  stdout: `
    {"a":""}
    {"a":"x"}
  `,
});

test('a long file takes its types from all its rows', {
  code: `
    { echo n; seq 5000 | sed 's/$/0000000/'; echo last } | table from-csv | sed -n '2p; $p'
  `,
  stdout: '!type\tStr\n\tlast\n',
});

failures('a file that would need a guess is refused', [
  ["csv ''", 1, 'the input is empty'],
  ["csv 'Title\\na,b\\n1,2\\n'", 1, 'pass --skip'],
  ["csv '```\\na,b\\n1,2\\n```\\n'", 1, 'remove the Markdown fence'],
  ["csv 'a,b\\n1,2\\n3\\n'", 1, 'line 3: this row has 1 cell,'],
  ["csv 'a,b\\n1,\"2\\n'", 1, 'line 2: a quoted cell is never closed'],
  ["csv 'a,a\\n1,2\\n'", 1, "two columns are named 'a'"],
  ["csv 'a,b;c\\n1,2;3\\n'", 1, 'choose one with --sep'],
  ["csv 'a\\n\\351\\n'", 1, 'pass --windows-1252'],
  ["echo '[1]' | table from-json", 1, 'expected an object for a row'],
  ["table write ([{a: u'\\t'}]) | table to-tsv", 1, 'which TSV cannot hold'],
]);

test('a long CSV reads the same by runs of plain rows as row by row', {
  code: String.raw`
    proc rows (eol) {
      write --end $eol n,x,text
      for i in (0 ..< 900) { write --end $eol "$i,$i.5,w$i" }
      write --sep $eol --end $eol -- @[:| 1,1.25,null ,, '2,,"a,b"' '3,1.125, c' -4,2,μ "5,1.5,b'x'" 007,1.5, |]
    }
    for eol in (:| u'\n' u'\r\n' |) {
      rows $eol > in.csv
      diff <(builtin table from-csv in.csv) <(builtin table from-csv --null unused in.csv)
    }
    echo 1,2 >> in.csv; builtin table from-csv in.csv`,
  stdout: '',
  stderr: 'line 909: this row has 2 cells',
  status: 1,
});
