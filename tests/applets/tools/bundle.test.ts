import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runApplet, runProgram, tempDirectory } from '../../support/shell.ts';

const shellProgram = {
  'src/bin/main.sh': [
    '#!/bin/bash',
    'here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)',
    '. "$here/../lib/greet.sh"',
    '[[ ${BASH_SOURCE[0]} == "$0" ]] && greet "$@"',
  ].join('\n'),
  'src/lib/greet.sh': 'source "$LIB_OSH/two.sh"\ngreet() { echo "hello $*"; }\n',
};

const yshProgram = {
  'src/main.ysh':
    'use $_this_dir/maths.ysh\njson read < $_this_dir/data/n.json\necho $[maths.twice(_reply)] @ARGV\nexit 3\n',
  'src/maths.ysh': 'const __provide__ = :| twice |\nfunc twice(n) { return (n * 2) }\n',
  'src/data/n.json': '21',
};

test('deps lists files, programs, and what it cannot follow', async () => {
  const files = {
    ...shellProgram,
    'more.sh': 'f() { :; }\nf; sudo -u x env A=1 jq . | echo\n. "$1"\n',
  };
  expect(
    (await runApplet(['deps', 'src/bin/main.sh', 'more.sh'], { files })).stdout.split('\n'),
  ).toEqual([
    'file\t///osh/two.sh',
    'file\tsrc/lib/greet.sh',
    'command\tdirname',
    'command\tenv',
    'command\tjq',
    'command\tsudo',
    'unknown\tmore.sh:3:3 "$1"',
    '',
  ]);
});

/** Bundles a program, and removes its sources. */
async function bundled(files: Record<string, string>, args: string[]) {
  const cwd = tempDirectory(files);
  expect(await runApplet(['bundle', ...args, '-o', 'app'], { cwd })).toMatchObject({
    stderr: '',
    status: 0,
  });
  rmSync(join(cwd, 'src'), { recursive: true });
  return join(cwd, 'app');
}

test('deps looks inside a trap', async () => {
  const stdin = `trap 'rm -f x' EXIT; trap - INT; eval 'ls | wc'`;
  const { stdout } = await runApplet(['deps'], { stdin });
  expect(stdout).toBe('command\tls\ncommand\trm\ncommand\twc\n');
});

test('a shell program runs without its files, and gets every argument', async () => {
  const app = await bundled(shellProgram, ['src/bin/main.sh']);
  expect(await runProgram(app, ['--help', '-c', 'osh'])).toMatchObject({
    stdout: 'hello --help -c osh\n',
    status: 0,
  });
});

test('a YSH program carries its modules and data', async () => {
  const app = await bundled(yshProgram, ['--include', 'src/data', 'src/main.ysh']);
  expect(await runProgram(app, ['x'], { env: { PATH: '' } })).toEqual({
    stdout: '42 x\n',
    stderr: '',
    status: 3,
  });

  const env = { OILS_APPLET: 'cat-em' };
  expect((await runProgram(app, [], { env })).stdout).toMatch('bundle/data/n.json\n');
  const manifest = JSON.parse((await runProgram(app, ['bundle/manifest.json'], { env })).stdout);
  expect(manifest).toEqual({ format: 1, shell: 'ysh', main: 'main.ysh' });
});

test.each([
  [['a.sh', '-o', 'a.sh'], /will not overwrite/],
  [['b.sh', '-o', 'app'], /broken\.sh:1:1: error/],
  [['a.sh', '-o', 'app', '--include', 'none'], /none: no such file/],
])('bundle refuses %j', async (args, message) => {
  const files = { 'a.sh': 'echo a\n', 'b.sh': '. ./broken.sh\n', 'broken.sh': 'fi\n' };
  expect(await runApplet(['bundle', ...args], { files })).toMatchObject({
    stderr: expect.stringMatching(message),
    status: 2,
  });
});
