import { yshTests } from '../../support/ysh.ts';

const { test, failures } = yshTests(`
  proc applet { $[ENV.OILS] json @ARGV }
  echo '{"users": [{"name": "ada", "age": 36}, {"name": "bo", "age": 41}], "a b": 1.5}' > db.json
`);

test('it formats, keeping the order of keys and every digit', {
  code: 'echo \'{"b": [9007199254740993, {}], "a": []}\' | applet',
  stdout: `
    {
      "b": [
        9007199254740993,
        {}
      ],
      "a": []
    }
  `,
});

test('flags for layout', {
  code: `
    echo '{"b": [1], "a": 2}' > small.json
    applet -cS small.json
    applet --indent 1 .b small.json
    applet --tab .b small.json
    applet -Cc '{a: "x"}' small.json | cat -v
  `,
  stdout: '{"a":2,"b":[1]}\n[\n 1\n]\n[\n\t1\n]\n{^[[34;1m"a"^[[0m:^[[32m"x"^[[0m}\n',
});

test('paths and YSH expressions', {
  code: `
    applet -c '.users[-1]' db.json
    applet '."a b" * len(_val.users)' db.json
    applet -r '"$[.users[0].name]!".upper()' db.json
    applet -n '6 | 1'
  `,
  stdout: `
    {"name":"bo","age":41}
    3.0
    ADA!
    7
  `,
});

test('[], pipes, select and map', {
  code: `
    applet -r '.users[].name' db.json
    applet -c '.users[] | select(.age > 40) | {who: .name}' db.json
    applet '[.users[].age] | sum' db.json
    applet -c '.users | map(len(.name))' db.json
  `,
  stdout: `
    ada
    bo
    {"who":"bo"}
    77
    [3,2]
  `,
});

test('variables', {
  code: "applet -nc --arg s 'a\"b' --argjson v '[1]' '[s, $v]'",
  stdout: '["a\\"b",[1]]\n',
});

test('many documents, apart or slurped', {
  code: `
    printf '1 "a"\\n{}[2]' | applet -c
    printf '1 2\\n3' | applet -s sum
    echo '"a" "b"' | applet -j
  `,
  stdout: '1\n"a"\n{}\n[2]\n6\nab',
});

test('-e gives a status for the last result', {
  code: `
    for input in 1 'true false' null '' {
      try { echo $input | applet -e > /dev/null }
      echo $[_error.code]
    }
  `,
  stdout: `
    0
    1
    1
    4
  `,
});

test('--j8 reads comments, and keeps bytes', {
  code: "echo r#'{key: b'\\yff',} # note'# | applet --j8 -c",
  stdout: '{"key":b\'\\yff\'}\n',
});

test('a BOM and UTF-16', {
  code: `
    printf '\\357\\273\\277[1]\\r\\n' | applet -c
    echo '["é😀"]' | iconv -t UTF-16BE | applet -c
  `,
  stdout: `
    [1]
    ["é😀"]
  `,
});

test('a document may be far longer than one read, and a result comes before the input ends', {
  code: `
    { echo '['; yes '{"s": "] ["},' | head -n 30000; echo '0] [1]' } | applet len
    yes '{"n": 1}' | applet .n | head -n 1
  `,
  stdout: `
    30001
    1
    1
  `,
});

test('a path into a long document gives the same answers and errors', {
  code: `
    proc long (last) { echo '{"a": 1, "rows": ['; seq -f '{"n": [%g]},' 30000; echo "$last], \\"a\\": 2}" }
    long '{}' > long.json
    for path in .a '.rows[2].n' '.rows[-2]' '.rows[-1]' '[.rows[7].n[]]' { applet -c $path long.json }
    long '' > long.json
    applet .a long.json
  `,
  stdout: `
    2
    [3]
    {"n":[30000]}
    {}
    [8]
  `,
  stderr: 'long.json:30002:',
  status: 1,
});

test('a long document is formatted just like a short one', {
  code: `
    var rows = []
    for n in (0 ..< 3000) { call rows->append({z: [n, {}, []], a: {b: [[[[1.5]]]], c: "é$n"}}) }
    json write ({z: 1, rows, empty: {}, a: [[], 'x'], last: rows}, space=0) > long.json
    for flag in -c -S -C --tab {
      cmp <(applet $flag . long.json) <(applet $flag '[.][0]' long.json)
      echo same
    }
  `,
  stdout: `
    same
    same
    same
    same
  `,
});

test('a file does not hide a key of the same name', {
  code: `
    touch .users
    applet '.users | length' < db.json
  `,
  stdout: '2\n',
});

test('-i replaces a file, and keeps its mode and its links', {
  code: `
    chmod 640 db.json
    ln -s db.json link.json
    applet -ic '.users[0]' link.json
    stat -c %a db.json
    cat db.json
  `,
  stdout: `
    640
    {"name":"ada","age":36}
  `,
});

test('-i keeps each number as it was spelled', {
  code: `
    echo '{"n": 1, "kept": [1e999, 1.10, -0, 36893488147419103232, 0.1000000000000000000001]}' > n.json
    applet -ic '_val ++ {n: .n + .kept[1]}' n.json
    cat n.json
  `,
  stdout: '{"n":2.1,"kept":[1e999,1.10,-0,36893488147419103232,0.1000000000000000000001]}\n',
});

test('-i refuses to lose a comment', {
  code: `
    write '{a: 1}' '# kept' > noted.json8
    write "{a: '#'}" > plain.json8
    try { applet --j8 -ic . noted.json8 2> error }
    grep -c 'would lose this comment' error
    applet --j8 -ic . plain.json8
    cat noted.json8 plain.json8
  `,
  stdout: '1\n{a: 1}\n# kept\n{"a":"#"}\n',
});

test('-i keeps the owner, and the other names of a file', {
  code: `
    try { chown 1:1 db.json 2> /dev/null }
    var owner = $(stat -c %u:%g db.json)
    applet -ic '.users[0]' db.json
    ln db.json other.json
    applet -i .age db.json
    assert [owner === $(stat -c %u:%g db.json)]
    cat other.json
    ls -A
  `,
  stdout: '36\ndb.json\nother.json\n',
});

test('-i never empties a file', {
  code: `
    try { applet -i 'select(false)' db.json 2> /dev/null }
    echo $[_error.code]
    touch empty.json
    applet -i . empty.json
    applet '.users[1].age' db.json
  `,
  stdout: '4\n41\n',
});

test('the builtin passes all but read and write to the applet', {
  code: `
    var name = $(json -r '.users[0].name' db.json)
    echo '[1, 2]' | json -c 'map(. * 2)' | json read (&doubled)
    json .n <<< '{"n": 5}'
    try { json -e '.users[0].age > 99' db.json }
    echo $name @doubled $[_error.code]
  `,
  stdout: '5\nfalse\nada 2 4 1\n',
});

test('-i changes nothing if it fails', {
  code: `
    echo '{"n": 1} {}' > two.json
    try { applet -i .n two.json }
    cat two.json
    ls
  `,
  stdout: `
    {"n": 1} {}
    db.json
    two.json
  `,
  stderr: "no key 'n'",
});

failures('errors', [
  ['printf \'{\\n  "a": oops}\' > bad.json; applet bad.json', 1, 'bad.json:2:8:'],
  ['echo 2024-05 | applet', 1, 'expected white space'],
  ['applet missing.json', 2, 'missing.json: No such file'],
  ['applet .usres db.json', 3, "did you mean 'users'?"],
  ["applet '.users[0].age[]' db.json", 3, 'should be a List or Dict'],
  ["printf '{\"n\": 1}\\n{}\\n' | applet 'select(.n > 1)'", 3, 'the document ends at (stdin):2'],
  ["applet '1 +' db.json", 2, 'syntax error'],
  ['applet --indent 9 db.json', 2, 'from 0 to 7'],
  ["applet '.users |= 1' db.json", 2, "looks like jq's language"],
  ['applet to_entries db.json', 1, "looks like jq's language"],
  ['applet -i', 2, 'needs the name of a file'],
  ["applet -n --argjson v '{' v", 2, '--argjson v:1:'],
]);
