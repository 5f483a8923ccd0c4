import { shellTest } from '../../../support/shell.ts';
import { utilityTest } from '../../../support/utilities.ts';

utilityTest('flags for layout', {
  code: `
    echo '{"b": [1.0], "a": "\\u00e9"}' >in
    jq . in; jq -cSa . in; jq --tab .b in; jq -j .a,.a in; jq --raw-output0 .a in | tr '\\0' @
    JQ_COLORS=4:::1 jq -Cc '[null, 2]' in | cat -v
  `,
  stdout:
    '{\n  "b": [\n    1.0\n  ],\n  "a": "é"\n}\n{"a":"\\u00e9","b":[1.0]}\n[\n\t1.0\n]\nééé@' +
    '^[[1;39m[^[[0m^[[4mnull^[[0m^[[1;39m,^[[0m^[[1m2^[[0m^[[1;39m]^[[0m\n',
});

utilityTest('ways to read the input', {
  code: String.raw`
    printf '1\n2\n3\n' >in
    jq -sc . in in; jq -c '[., input?, input_filename, input_line_number]' in; jq -nc '[inputs]' in
    printf 'a\377\nb' | jq -R .; jq -Rs . in
    echo '{"a": [1, {}]}' | jq -c --stream .
    echo '[1, x]' | jq -c --stream-errors .
    printf '\036[1,\036[2]\n' | jq -c --seq . 2>/dev/null | cat -v
    printf '\357\273\277[nan, .5]\r\n' | jq -c .
  `,
  stdout: `[1,2,3,1,2,3]
[1,2,"in",2]
[3,"in",3]
[1,2,3]
"a\ufffd"
"b"
"1\\n2\\n3\\n"
[["a",0],1]
[["a",1],{}]
[["a",1]]
[["a"]]
[[0],1]
["Invalid numeric literal at line 1, column 6",[1]]
^^[2]
[null,0.5]
`,
});

utilityTest('arguments become variables', {
  code: `
    echo 1 2 >in
    jq -nc --arg a 1 --argjson b 1 --slurpfile c in --rawfile d in '[$a, $b, $c, $d]'
    jq -nc '$ARGS' --arg a 1 --args x --jsonargs 2 -- -3
  `,
  stdout: '["1",1,[1,2],"1 2\\n"]\n{"positional":["x",2,-3],"named":{"a":"1"}}\n',
});

utilityTest('exit statuses', {
  code: `
    exec 2>/dev/null
    jq -ne false >/dev/null; echo $?
    jq . missing; echo $?
    jq --wrong; echo $?
    jq -n '1 +'; echo $?
    jq -ne empty; echo $?
    jq -n error; echo $?
    echo '[' | jq .; echo $?
    jq -n '"bye" | halt_error(9)'; echo $?
  `,
  stdout: '1\n2\n2\n3\n4\n5\n5\n9\n',
});

utilityTest('an error points into the filter, and the next input still runs', {
  code: `printf '{"a": 1}\\n{"a": [2]}\\n' | jq '.a | map(. + 1)[]'; jq -n '1 | lenght'`,
  stdout: '3\n',
  stderr: `jq: error (at <stdin>:1): Cannot iterate over number (1)
  .a | map(. + 1)[]
       ^~~~~~~~~~
jq: <top-level>:1:5: error: lenght/0 is not defined
  1 | lenght
      ^~~~~~
`,
  status: 3,
});

utilityTest('runaway recursion and deep nesting are errors', {
  code: `jq -n 'def f: 1 + f; f'; jq -nj '"[" * 20000' | jq .`,
  stdout: '',
  stderr: /recursion or nesting is too deep[^]*nested more than 10000 levels deep/,
  status: 5,
});

utilityTest('modules', {
  code: `
    mkdir -p lib/shapes
    echo 'def square: . * .;' >lib/base.jq
    echo 'module {v: 1}; include "base"; def area: square;' >lib/shapes/shapes.jq
    echo '3' >lib/side.json
    echo 'import "loop" as again;' >lib/loop.jq
    printf '%s\\r\\n' '# A comment.' 'import "shapes" as s; import "side" as $side;' '$side[0] | s::area' >main.jq
    jq -n -L lib -f main.jq
    jq -nc -Llib '"shapes" | modulemeta'
    jq -n -L lib 'include "loop"; 1'
  `,
  stdout: '9\n{"v":1,"deps":[{"is_data":false,"relpath":"base"}],"defs":["area/0"]}\n',
  stderr: /circular import/,
  status: 3,
});

utilityTest('a result comes before the input ends', {
  code: `{ echo 1; until [ -s out ]; do sleep 0.01; done; echo 2; } | jq '. * 2' >out; cat out`,
  stdout: '2\n4\n',
});

shellTest('another jq on PATH is the one that runs', {
  code: `printf '#!/bin/sh\\necho other\\n' >jq; chmod +x jq; PATH=$PWD:$PATH; jq -n 1`,
  stdout: 'other\n',
});

utilityTest('--run-tests reports each test, and fails if one does', {
  code: String.raw`
    printf '# Good.\n.[] * 2\n[1, 2]\n2\n4\n\n%%%%FAIL\n1 +\nany text\n' >good
    jq --run-tests good
    printf 'repeat(1)\nnull\n1\n\n.\n[\n' | jq --run-tests | sed 4d
    printf '.\n1\n2\n' | jq --run-tests >/dev/null || echo $?
  `,
  stdout: `Test #1: '.[] * 2' at line number 2
Test #2: '1 +' at line number 8
2 of 2 tests passed (0 malformed, 0 skipped)
Test #1: 'repeat(1)' at line number 1
*** Expected no more, but got 1
Test #2: '.' at line number 5
0 of 2 tests passed (1 malformed, 0 skipped)
1
`,
});
