import { yshTests } from '../../support/ysh.ts';

const { test, failures } = yshTests(`
  source $LIB_YSH/table.ysh
  proc stock {
    table write ({
      item: ['nut', 'bolt', 'pin', 'cap'],
      shelf: ['b', 'a', 'b', null],
      'unit price': [0.5, 2, 0.25, null],
      count: [10, 3, 3, 7],
    })
  }
`);

test('a table is lines of text, whatever its cells hold', {
  code: `
    table write ([{text: u'a\\tb\\n', any: [1]}, {text: 'null', any: '1', late: true}]) > t.tsv8
    cat t.tsv8
    table parse < t.tsv8
    json write (_reply, space=0)
  `,
  stdout:
    '!tsv8\ttext\tany\tlate\n!type\tStr\tAny\tBool\n\t"a\\tb\\n"\t[1]\tnull\n\t"null"\t"1"\ttrue\n[{"text":"a\\tb\\n","any":[1],"late":null},{"text":"null","any":"1","late":true}]\n',
});

test('where sees columns, and the variables around it', {
  code: `
    var least = 4
    stock | where [count >= least and unit_price !== null] | table to-csv
  `,
  stdout: `
    item,shelf,unit price,count
    nut,b,0.5,10
  `,
});

test('a column does not hide a function of its name', {
  code: "table write ([{len: 1, s: 'ab'}]) | where [len(s) === 2] | table to-csv",
  stdout: `
    len,s
    1,ab
  `,
});

test('pick, rename and mutate', {
  code: `
    ... stock
      | mutate (twice=^[count * 2], item=^["$item-$twice"])
      | rename (name='item')
      | pick --drop shelf 'unit price'
      | pick [twice, name]
      | table to-csv
      ;
  `,
  stdout: `
    twice,name
    20,nut-20
    6,bolt-6
    6,pin-6
    14,cap-14
  `,
});

test('sort-by keeps ties in order, and takes expressions', {
  code: `
    stock | sort-by --reverse count | pick item | table to-tsv | paste -s
    stock | sort-by [count, -len(item)] | pick item | table to-tsv | paste -s
  `,
  stdout: 'item\tnut\tcap\tbolt\tpin\nitem\tbolt\tpin\tcap\tnut\n',
});

test('summary gives a row for each group, and skips nulls', {
  code: `
    ... stock
      | group-by shelf
      | summary (n=^[_count], total=^[sum(count)], price=^[mean(unit_price)], last=^[max(item)])
      | table to-csv
      ;
  `,
  stdout: `
    shelf,n,total,price,last
    b,2,13,0.375,pin
    a,1,3,2.0,bolt
    ,1,7,,cap
  `,
});

test('a column of Floats may hold nulls and other values', {
  code: `
    table write ({x: [1.5, null, 'text', 2]}) | summary (all=^[x]) | table to-json --lines
  `,
  stdout: '{"all":[1.5,null,"text",2]}\n',
});

test('without groups it gives one row, even of nothing', {
  code: `
    stock | where [false] | summary (n=^[_count], total=^[sum(count)]) | table to-csv
  `,
  stdout: `
    n,total
    0,0
  `,
});

test('groups pass through other commands', {
  code: "stock | group-by [count, shelf] | where [count < 5] | grep '^!group'",
  stdout: '!group\t-\t2\t-\t1\n',
});

test('slice, cat and parse', {
  code: `
    stock | table slice (1, -2) | pick item count > a.tsv8
    table write ([{count: 0.5, item: 'oil'}]) | table cat a.tsv8 - | table parse --by-col (&columns)
    json write (columns, space=0)
  `,
  stdout: '{"item":["bolt","oil"],"count":[3.0,0.5]}\n',
});

test('align sets columns by their width on a screen', {
  code: "table write ({name: ['日本', 'é'], n: [5, 100]}) | table align",
  stdout: `
    !tsv8  name    n
    !type  Str   Int
           日本    5
           é     100
  `,
});

test('each-row has a variable for each column', {
  code: `
    source $LIB_YSH/stream.ysh
    stock | table slice (0, 2) | each-row { echo $item $[_row['unit price']] }
  `,
  stdout: `
    nut 0.5
    bolt 2.0
  `,
});

test('filters work on endless input', {
  code: `
    { write u'!tsv8\\tn' u'!type\\tInt'; yes u'\\t1' } | where [n > 0] | mutate (m=^[n + 1]) | head -n 3
  `,
  stdout: '!tsv8\tn\tm\n!type\tInt\tInt\n\t1\t2\n',
});

test('a table that an editor saved with CRLF', {
  code: "printf '!tsv8\\tn\\r\\n!type\\tInt\\r\\n\\t1\\r\\n' | table to-json --lines",
  stdout: '{"n":1}\n',
});

failures('misuse', [
  ['stock | pick cuont > /dev/null', 1, "did you mean 'count'?"],
  [
    'stock | where [unit_price > 1] > /dev/null',
    3,
    'line 6 of the table, where unit_price is empty',
  ],
  ["stock | rename (item='shelf')", 1, "two columns named 'item'"],
  ['stock | mutate (n=1)', 3, 'should be an Expr'],
  ['echo a,b | where [true]', 1, 'convert it first with table from-csv'],
  ["printf '!tsv8\\ta\\n\\t1\\t2\\n' | table parse", 1, 'line 2 of the table has 2 cells'],
  ['table write ({a: [1], b: []})', 1, 'not as long as'],
  ['table form-csv', 2, "did you mean 'from-csv'?"],
]);

test('the cells of a row are found whether or not it is padded, and however long it is', {
  code: String.raw`
    var long = $(printf %70000s x | tr ' ' y)
    printf '!tsv8\ta\tb\tc\n!type\tStr\tInt\tStr\n\t\t1\t\n\t%s\t2\tp q\n\tr  \t 3 \ts \n' $long > t.tsv8
    table parse < t.tsv8
    json write ([[len(row.a), row.b, row.c] for row in (_reply)], space=0)
    for row in (u'\t1', u'\t1\t2\t3', u'x\t1\t2') {
      printf '!tsv8\ta\tb\n%s\n' $row > t.tsv8
      try { table parse < t.tsv8 } 2>&1 | grep -o 'line 2.*'
    }
  `,
  stdout: `[[0,1,""],[70000,2,"p q"],[1,3,"s"]]
line 2 of the table has 1 cell, for 2 columns
line 2 of the table has 3 cells, for 2 columns
line 2 of the table should start with a tab, as it is a row
`,
});

test('text with leading zeros stays text beside numbers', {
  code: `write zip 80331 | table from-csv > a; write zip 01067 | table from-csv > b
    table cat a b | table to-json --lines`,
  stdout: '{"zip":80331}\n{"zip":"01067"}\n',
});

test('a row of nulls, and a name with another separator, survive CSV', {
  code: `table write ([{a: 1, b: 2}, {a: null, b: null}]) | table to-csv | table from-csv | table to-json --lines
    table write ([{'a;b': '1;2'}]) | table to-csv | table from-csv | table to-json --lines`,
  stdout: '{"a":1,"b":2}\n{"a":null,"b":null}\n{"a;b":"1;2"}\n',
});

test('a variable that could mean two columns is refused, unless one has that very name', {
  code: `table write ([{'a b': 1, a_b: 2, 'a-b': 3}]) | mutate (c=^[a_b]) | pick c | table to-tsv
    table write ([{'a b': 1, 'a-b': 3}]) | where [a_b > 0]`,
  stdout: 'c\n2\n',
  stderr: "a_b could be the column 'a b' or 'a-b'",
  status: 1,
});

test('pick warns when it drops a column to group by', {
  code: 'stock | group-by shelf | pick count | summary (n=^[_count]) | table to-tsv',
  stdout: 'n\n4\n',
  stderr: 'no longer grouped',
});

test('from-columns finds a heading of two words, and labels under no heading', {
  code: `write 'Size  Mounted on' '  10  /' '  20  /mnt/My Disk' | table from-columns | table to-csv
    write '      total  used' 'Mem:     16     4' | table from-columns | table to-csv`,
  stdout: 'Size,Mounted on\n10,/\n20,/mnt/My Disk\nc1,total,used\nMem:,16,4\n',
});

test('from-columns is not misled by a centred heading, or by an empty cell', {
  code: `write '   Name    Size' 'ab         10' | table from-columns | table to-csv
    write 'Id  Size used' '1    100   12' '2    200' | table from-columns | table to-csv`,
  stdout: 'Name,Size\nab,10\nId,Size,used\n1,100,12\n2,200,\n',
});
