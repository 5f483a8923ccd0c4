import { join } from 'node:path';
import { projectRoot } from '../../support/shell.ts';
import { lines, yshTests } from '../../support/ysh.ts';

const { test } = yshTests(`
  const examples = ${JSON.stringify(join(projectRoot, 'examples'))}
  proc example (name, ...args) { $[ENV.OILS] ysh "$examples/$name" @args }
`);

const log = lines(`
  10.0.0.1 - - [01/May/2024:10:00:00 +0000] "GET /?from=mail HTTP/1.1" 200 2048
  10.0.0.2 - - [01/May/2024:10:00:01 +0000] "GET /<script> HTTP/1.1" 404 100
  a line that was cut sho
  10.0.0.3 - - [01/May/2024:10:00:02 +0000] "POST / HTTP/1.1" 500 512
  10.0.0.4 - - [01/May/2024:10:00:03 +0000] "GET /about HTTP/1.1" 200 1024
`);

test('traffic.ysh summarises a log', {
  code: 'example traffic.ysh',
  stdin: log,
  stdout: `
    !tsv8  page       hits  failures    kib
    !type  Str         Int       Int  Float
           /             2         1    2.5
           /<script>     1         1    0.1
           /about        1         0    1.0
  `,
});

test('traffic.ysh keeps a request from becoming HTML', {
  code: 'example traffic.ysh --html -n 2',
  stdin: log,
  stdout: `
    <table>
      <tr><td>/<td>2<td>1<td>2.5
      <tr><td>/&lt;script&gt;<td>1<td>1<td>0.1
    </table>
  `,
});

const tasks = {
  'tasks.hay': lines(`
    Task fetch { RUN { echo fetched > source } }
    Task build { needs = ['fetch']; RUN { cat source } }
    Task check { needs = ['build', 'fetch']; RUN { exit 3 } }
    Task egg { needs = ['hen'] }
    Task hen { needs = ['egg'] }
  `),
};

test('tasks.ysh runs each task once, until one fails', {
  code: 'example tasks.ysh tasks.hay check',
  files: tasks,
  stdout: '== fetch\n== build\nfetched\n== check\n',
  stderr: "task 'check' failed",
  status: 3,
});

test('tasks.ysh names a cycle', {
  code: 'example tasks.ysh tasks.hay egg',
  files: tasks,
  stdout: '',
  stderr: 'egg -> hen -> egg',
  status: 2,
});

test('same-files.ysh finds copies, whatever their names', {
  code: String.raw`cp a b'd/\yff'; example same-files.ysh`,
  files: { a: 'one', b: 'two', 'd/x y': 'longer', 'd/line\nbreak': 'longer' },
  stdout: String.raw`
    {"size":6,"paths":["./d/line\nbreak","./d/x y"]}
    {"size":3,"paths":["./a",b'./d/\yff']}
  `,
});

test('calc.ysh follows precedence, and goes on after a mistake', {
  code: 'example calc.ysh',
  stdin: 'r = 1.5\n2 * (r + 0.5) - -1\n10 - 2 - 3\n1 / 0\nq\n(1\n',
  stdout: `
    5.0
    5
    line 4: Divide by zero
    line 5: q has no value
    line 6: the formula ends too soon
  `,
});
