import { yshTests } from '../../support/ysh.ts';

const { test, failures } = yshTests('hay define Site/Route Site/TASK\n');

test('nodes hold arguments, attributes and children', {
  code: `
    hay eval (&result) {
      Site main {
        port = 80
        hidden_ = '/'
        for name in a b { Route $name { path = hidden_ ++ name } }
      }
    }
    var site = result.children[0]
    echo $[site.type] @[site.args] $[toJson(site.attrs)]
    for route in (site.children) { json write (route, space=0) }
  `,
  stdout: `
    Site main {"port":80}
    {"type":"Route","args":["a"],"children":[],"attrs":{"path":"/a"}}
    {"type":"Route","args":["b"],"children":[],"attrs":{"path":"/b"}}
  `,
});

test('a type in capitals keeps its block as text', {
  code: `
    Site { TASK build { make $target } }
    echo $[_hay().children[0].children[0].code_str.trim()]
  `,
  stdout: 'make $target\n',
});

test('a file is parsed and evaluated apart from the nodes so far', {
  code: `
    Site inline
    echo 'Site file { n = 1 + 1 }' > site.hay
    var nodes = evalHay(parseHay('site.hay')).children
    echo $[len(nodes)] $[nodes[0].attrs.n]
  `,
  stdout: '1 2\n',
});

test('hay pp lists the types', {
  code: 'hay pp',
  stdout: `
    Site
      Route
      TASK
  `,
});

failures('misuse', [
  ['Route outside', 127, 'command not found'],
  ['hay reset; Site gone', 127, 'command not found'],
  ['Site { TASK bare }', 2, 'needs a block'],
  ['hay eval (&r) { touch file }', 127, 'not a command that Hay can run'],
  ['if true { x = 1 }', 2, 'assign with var'],
]);
