// The steps of the build, in order. docs/building.md explains them.
import type { Coverage } from './coverage.ts';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { applets, utilityApplets } from '../src/applets/list.ts';
import { attachPayload, packPayload, type Payload } from '../src/applets/tools/payload.ts';
import { bundleShell } from './chunks.ts';
import { embeddedFiles, searchLibrary, warmUpFiles } from './embedded.ts';
import { licenceText } from './licenses.ts';
import { linkNative } from './native.ts';
import { release } from './release.ts';
import { makeSnapshot, v8Flags } from './snapshot.ts';
import { bundleTools, toolInputsPath } from './tools.ts';
import { BuildError, digest, executablePath, licencesPath, workFolder } from './workspace.ts';

async function build(
  isQuick: boolean,
  isRelease: boolean,
  coverage: Coverage | null,
): Promise<void> {
  const chunkFolder = join(workFolder, 'chunks');
  for (const folder of [chunkFolder, dirname(executablePath)])
    mkdirSync(folder, { recursive: true });
  const [chunks, tools] = await Promise.all([
    bundleShell(coverage?.instrument),
    bundleTools(isQuick),
  ]);
  if (coverage !== null) chunks[0] = coverage.prelude + chunks[0];
  const base = await linkNative();

  const shellInputs = chunks.flatMap((chunk) => chunk.match(/^\/\/ .*node_modules\/.*/gm) ?? []);
  const inputs = [readFileSync(toolInputsPath, 'utf8'), searchLibrary, ...shellInputs];
  const licences = licenceText(inputs.join('\n'), isRelease);
  writeFileSync(licencesPath, licences);

  const payload: Payload = new Map([
    ['files/licenses.txt', Buffer.from(licences)],
    ['v8-flags', Buffer.from(v8Flags)],
    ...tools,
    ...embeddedFiles(),
    ...(isQuick ? [] : warmUpFiles()),
  ]);
  for (const { name, engine } of applets) payload.set(`applet/${name}`, Buffer.from(engine));
  for (const name of utilityApplets) payload.set(`applet/${name}`, Buffer.from('shell'));
  chunks.forEach((source, index) => {
    payload.set(`chunk/${index}.js`, Buffer.from(source));
    writeFileSync(join(chunkFolder, `${index}.js`), source); // for reading stack traces
  });

  const stampPath = join(workFolder, 'stamp');
  const stamp = digest([base, packPayload(payload)]);
  const built = existsSync(executablePath) && existsSync(stampPath);
  if (built && readFileSync(stampPath, 'utf8') === stamp) return;
  payload.set('snapshot', await makeSnapshot(base, payload));
  attachPayload(base, payload, executablePath);
  writeFileSync(stampPath, stamp);
}

try {
  const flag = { type: 'boolean', default: false } as const;
  const options = { quick: flag, release: flag, coverage: flag };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const coverage = values.coverage ? new (await import('./coverage.ts')).Coverage() : null;
  await build((values.quick || values.coverage) && !values.release, values.release, coverage);
  coverage?.measure(positionals);
  if (values.release) await release();
} catch (error) {
  const reportedByEsbuild = error instanceof Error && 'errors' in error;
  if (error instanceof BuildError) console.error(`build: ${error.message}`);
  else if (!reportedByEsbuild) throw error;
  process.exit(1);
}
