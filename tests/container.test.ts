// The root file system of the container image, entered with bubblewrap as an unprivileged user.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  type Files,
  findProgram,
  projectRoot,
  runProgram,
  tempDirectory,
} from './support/shell.ts';

const bubblewrap = findProgram('bwrap');
const canIsolate =
  bubblewrap && spawnSync(bubblewrap, ['--ro-bind', '/', '/', 'true']).status === 0;

async function inImage(files: Files, command: string[]) {
  const cwd = tempDirectory(files);
  expect((await runProgram(join(projectRoot, 'build/make-root'), ['root'], { cwd })).status).toBe(
    0,
  );
  // Bubblewrap sets the root up as whoever starts it, and the command then runs as nobody.
  const jail = [
    '--unshare-user',
    '--unshare-pid',
    '--uid',
    '65534',
    '--gid',
    '65534',
    '--cap-drop',
    'ALL',
    '--clearenv',
    '--chdir',
    '/',
  ];
  const mounts = [
    '--bind',
    join(cwd, 'root'),
    '/',
    '--ro-bind',
    join(cwd, 'app'),
    '/app',
    '--tmpfs',
    '/tmp',
  ];
  return runProgram('bwrap', [...jail, ...mounts, '--setenv', 'PATH', '/bin', ...command]);
}

const entryPoint = String.raw`#!/usr/bin/env bash
set -euo pipefail
mkdir -p /var/lib/app/{cache,keys} /etc/app
draft=$(mktemp)
sed -e "s|@PORT@|8080|" -e "s|@USER@|$(id -un)|" /app/conf.template >"$draft"
mv "$draft" /etc/app/conf
chmod -R go-rwx /var/lib/app
chown -R nobody:nogroup /var/lib/app
find /app/init.d -name '*.sh' -print0 | sort -zV | xargs -0 -n 1 sh
ls -ld /var/lib/app/keys | cut -d ' ' -f 1,3
exec "$@"
`;

describe.skipIf(!canIsolate)('in the image', () => {
  test('an entry-point script works', async () => {
    const files = {
      'app/entry': entryPoint,
      'app/conf.template': 'listen @PORT@ as @USER@\n',
      'app/init.d/10-late.sh': 'basename "$0"',
      'app/init.d/9-early.sh': 'basename "$0"',
      'app/init.d/notes': 'exit 1',
    };
    expect(await inImage(files, ['/app/entry', 'cat', '/etc/app/conf'])).toEqual({
      stdout: '9-early.sh\n10-late.sh\ndrwx------ nobody\nlisten 8080 as nobody\n',
      stderr: '',
      status: 0,
    });
  });

  test('the root is refused under any name', async () => {
    const code =
      'ln -s / /tmp/top; rm -rf /; rm -rf /tmp/top/; chmod -R 0 /usr/..; chown -R nobody //; ls /etc';
    const outcome = await inImage({ 'app/none': '' }, ['sh', '-c', code]);
    expect(outcome.stdout).toBe('group\npasswd\n');
    expect(outcome.stderr).toMatch(/^(\w+: it is dangerous to operate recursively on .*\n){4}$/);
  });
});
