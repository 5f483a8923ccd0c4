// Builds dist/oils-for-unix. The steps are the typed modules in build/, which run on the Node that
// ships inside the executable, whatever Node runs this file.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = dirname(fileURLToPath(import.meta.url));

function stop(message) {
  console.error(`build: ${message}`);
  process.exit(1);
}

function run(program, args, stdout) {
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: ['ignore', stdout, 2] });
  if (error) stop(`cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function installed(path) {
  try {
    return createRequire(import.meta.url).resolve(path, { paths: [root] });
  } catch {
    return null;
  }
}

if (process.platform !== 'linux') stop('oils-for-unix builds on Linux only');
const runtime = `node-linux-${process.arch}/bin/node`;
if (!installed(runtime) || !installed('esbuild')) {
  const flags = ['--global=false', '--prefix', '.', '--include=dev', '--ignore-scripts'];
  run('npm', ['install', ...flags, '--dry-run=false', '--no-audit', '--no-fund'], 2);
}
run(join(root, 'node_modules', runtime), ['build/main.ts', ...process.argv.slice(2)], 2);
