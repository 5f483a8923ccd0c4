// Links the native layer and Node into one static executable, as yet without a payload.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { relink } from './relink.ts';
import {
  BuildError,
  cached,
  inScratchFolder,
  readTree,
  root,
  run,
  workFolder,
} from './workspace.ts';

const nativeFolder = 'src/runtime/os/native';
const compiler = process.env.CXX ?? 'g++';
/** build/sanitize adds flags here. They apply to compiling and to linking. */
const extraFlags = process.env.OILS_CXXFLAGS?.match(/\S+/g) ?? [];
const compileFlags = [
  ...['-std=c++20', '-O2', '-Wall', '-Werror=return-type'],
  ...['-fno-pie', '-fno-rtti', '-fno-exceptions', '-ffunction-sections'],
  ...extraFlags,
];
const wrapped = ['__clone3', '__libc_dlopen_mode', '_dl_get_origin', '__sbrk', 'free', 'realloc'];
const linkFlags = [
  '-static',
  '-no-pie',
  ...extraFlags,
  '-Wl,-z,now,-z,separate-code,--gc-sections',
  // The kernel maps 64 KB around each fault. Aligned in the file, that lies within one cached block.
  '-Wl,-z,max-page-size=0x10000',
  ...wrapped.map((name) => `-Wl,--wrap=${name}`),
];

const linkSteps = ['native.ts', 'relink.ts', 'elf.ts', 'cpus.ts', 'icu.ts', 'packed-entry.cjs'];

type Pack = (entry: string, options: object) => Promise<void>;

export function linkNative(): Promise<string> {
  const sources = readTree(nativeFolder);
  const steps = linkSteps.map(readBuildFile);
  return cached(
    'base',
    [process.version, ...extraFlags, ...sources.values(), ...steps],
    async (output) => {
      requireCompiler();
      console.error('build: compiling the native layer and linking it with Node');
      mkdirSync(workFolder, { recursive: true });
      const folder = mkdtempSync(join(workFolder, 'link-'));
      try {
        const [objects, node] = await Promise.all([compileAll(sources), packNode()]);
        const { assembly, script } = relink(node, folder);
        await run(compiler, [...linkFlags, '-T', script, ...objects, assembly, '-o', output]);
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  );
}

function readBuildFile(name: string): Buffer {
  return readFileSync(join(import.meta.dirname, name));
}

function requireCompiler(): void {
  if (spawnSync(compiler, ['--version']).status === 0) return;
  throw new BuildError(`no C++ compiler: install ${compiler} (on Debian, apt-get install g++)`);
}

async function compileAll(sources: Map<string, Buffer>): Promise<string[]> {
  const headers = [...sources].filter(([name]) => name.endsWith('.h')).map(([, text]) => text);
  const includes = ['-isystem', join(dirname(process.execPath), '../include/node')];
  const waiting = [...sources].filter(([name]) => name.endsWith('.cc')).entries();
  const objects: string[] = [];
  const work = async (): Promise<void> => {
    for (const [index, [name, text]] of waiting) {
      const args = [...compileFlags, ...includes, '-c', join(root, nativeFolder, name), '-o'];
      const inputs = [process.version, ...compileFlags, text, ...headers];
      objects[index] = await cached(`${name}.o`, inputs, (to) => run(compiler, [...args, to]));
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return objects;
}

/** pkg's command line always downloads Node; only this module of it accepts a local one. */
function packNode(): Promise<string> {
  const entry = readBuildFile('packed-entry.cjs');
  const seaConfig = { execArgvExtension: 'none', execArgv: ['--disable-sigusr1'] };
  return cached('packed-node', [process.version, entry, JSON.stringify(seaConfig)], (output) =>
    inScratchFolder(async (folder) => {
      const pkg = createRequire(import.meta.url)('@yao-pkg/pkg/lib-es5/sea.js') as {
        default: Pack;
      };
      writeFileSync(join(folder, 'entry.cjs'), entry);
      await pkg.default(join(folder, 'entry.cjs'), {
        nodePath: process.execPath,
        seaConfig,
        targets: [{ nodeRange: 'node24', platform: 'linux', arch: process.arch, output }],
      });
    }),
  );
}
