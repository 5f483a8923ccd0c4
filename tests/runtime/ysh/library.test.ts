// The embedded library's own tests are scripts, each a set of procs or functions named test-*.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runShell, shellTest } from '../../support/shell.ts';

const folder = join(import.meta.dirname, 'library');

test.each(readdirSync(folder))('%s', async (file) => {
  for (const tier of ['closures', 'compiled']) {
    const { stdout, status } = await runShell({
      code: '"$OILS" test --jobs 4 "$1"',
      args: ['run', join(folder, file)],
      env: { OILS_TIER: tier },
    });
    expect(stdout, tier).toMatch(/^TAP version 13\n1\.\.\d+\n(?:ok .*\n){2,}$/);
    expect(status).toBe(0);
  }
});

shellTest('byo-server.sh lists and runs tests', {
  code: `source "$LIB_OSH/byo-server.sh"; test-one() { echo ran; }
    (BYO_COMMAND=list-tests byo-must-run); BYO_COMMAND=run-test BYO_ARG=test-one byo-must-run`,
  stdout: 'test-one\nran\n',
});

shellTest('task-five runs a function or a proc by name, and lists them', {
  code: `shopt --set parse_proc parse_brace
    source "$LIB_OSH/task-five.sh"
    build() { echo "building $1"; }
    proc clean { echo cleaning }
    task-five build all; task-five clean; task-five --help`,
  args: ['run'],
  stdout: 'building all\ncleaning\nUsage: run TASK ARG...\n\nTasks:\n  build\n  clean\n',
});

shellTest("the library's newer names leave a script's own alone", {
  shell: 'ysh',
  code: `var log = 'out.log'; func median(x) { return ('mine') }; pivot() { echo function; }
    source $LIB_YSH/table.ysh; echo $log $[median([])] $[sqrt(4)]; pivot`,
  stdout: 'out.log mine 2.0\nfunction\n',
});
