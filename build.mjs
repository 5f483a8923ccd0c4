// Builds dist/oils-for-unix. The steps are the typed modules in build/, which run on the Node that
// ships inside the executable, whatever Node runs this file.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = dirname(fileURLToPath(import.meta.url));

function stop(message) {
  console.error(`build: ${message}`);
  process.exit(1);
}

function run(program, args) {
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (error) stop(`cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

if (process.platform !== 'linux') stop('oils-for-unix builds on Linux only');
// Without the flag, npm links the commands to a temporary clone and then deletes it.
const { npm_config_global: isGlobal, npm_config_install_links: copiesLinks } = process.env;
if (isGlobal === 'true' && copiesLinks !== 'true' && root.includes('/git-clone')) {
  stop('to install from git, use: npm install -g --install-links URL');
}

const runtime = `node-linux-${process.arch}/bin/node`;
const { devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const needed = [runtime, ...Object.keys(devDependencies)];
if (!needed.every((path) => existsSync(join(root, 'node_modules', path)))) {
  const flags = ['--global=false', '--prefix', '.', '--include=dev', '--ignore-scripts'];
  run('npm', [
    'install',
    ...flags,
    '--install-links=false',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ]);
}
run(join(root, 'node_modules', runtime), ['build/main.ts', ...process.argv.slice(2)]);
