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

test('deploy.ysh withdraws a release that fails its check, and keeps the newest', {
  code: `
    for page in one two bad three {
      echo $page > public/index
      try { example deploy.ysh -t 2 site.toml }
      echo $[_error.code] $(cat site/current/index)
    }
    echo site/* site/releases/*`,
  files: {
    'public/index': '',
    'site.toml': `source = 'public'\ntarget = 'site'\ncheck = ['grep', '-qv', 'bad', 'index']\nkeep = 2\n`,
  },
  stdout: `
    release 1 is live
    0 one
    release 2 is live
    0 two
    1 two
    release 3 is live
    0 three
    site/current site/releases site/releases/2 site/releases/3
  `,
  stderr: 'release 3 failed its check',
});

test('latency.ysh reports by the hour', {
  code: 'example latency.ysh --zone EST5 --format to-csv',
  stdin: lines(`
    2025-03-01T11:05:00Z level=info service=api ms=7
    2025-03-01T10:15:00Z level=info service=api ms=10
    restarting
    2025-03-01T10:45:00Z level=warn service=api ms=30
  `),
  stdout: `
    hour,service,requests,median,p95
    2025-03-01 05:00,api,2,20.0,29
    2025-03-01 06:00,api,1,7.0,7
  `,
  stderr: 'lines skipped: 1',
});

test('todo.ysh passes its own tests, and runs as a program', {
  code: `$[ENV.OILS] test $examples/todo-test.ysh | grep -c '^ok'; example todo.ysh add x`,
  stdout: '4\nadded 1\n',
});
