// The embedded library's own tests are scripts, each a set of procs or functions named test-*.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runShell, shellTest } from '../../support/shell.ts';

const folder = join(import.meta.dirname, 'library');

test.each(readdirSync(folder))('%s', async (file) => {
  const shell = file.endsWith('.ysh') ? 'ysh' : 'osh';
  const code = 'source "$1"; source "$LIB_OSH/byo-server.sh"; byo-must-run';
  const run = (env: Record<string, string>) =>
    runShell({ shell, code, args: [file, join(folder, file)], env });
  const names = (await run({ BYO_COMMAND: 'list-tests' })).stdout.split('\n').filter(Boolean);
  expect(names.length).toBeGreaterThan(1);
  for (const name of names) {
    for (const tier of ['closures', 'compiled']) {
      const outcome = await run({ BYO_COMMAND: 'run-test', BYO_ARG: name, OILS_TIER: tier });
      expect(outcome, `${name}, ${tier}`).toEqual({ stdout: '', stderr: '', status: 0 });
    }
  }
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
