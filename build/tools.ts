// Bundles the applets that run on Node.
import { build, type Plugin } from 'esbuild';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { applets } from '../src/applets/list.ts';
import type { Payload } from '../src/applets/tools/payload.ts';
import { deferForTools } from './defer-plugin.ts';
import { BuildError, root, workFolder } from './workspace.ts';

/** Lists the files that went into the bundles. */
export const toolInputsPath = join(workFolder, 'tool-inputs');

/**
 * EditorConfig's parser reads its WebAssembly from a file, which one executable does not have. It
 * also loads on first use, since there is no WebAssembly where writable code is forbidden.
 */
const inlineIniParser: Plugin = {
  name: 'inline-ini-parser',
  setup(bundler) {
    bundler.onResolve({ filter: /^@one-ini\/wasm$/ }, ({ path }) => ({ path, namespace: 'lazy' }));
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, key) => require('${path}/one_ini.js')[key] })`,
      resolveDir: root,
    }));
    bundler.onLoad({ filter: /one_ini\.js$/ }, ({ path }) => {
      const code = readFileSync(path, 'utf8');
      const read = "require('fs').readFileSync(wasmPath)";
      if (!code.includes(read)) throw new BuildError(`${path} loads its WebAssembly in a new way`);
      const bytes = readFileSync(join(dirname(path), 'one_ini_bg.wasm'), 'base64');
      const contents = code.replace(read, `Buffer.from('${bytes}', 'base64')`);
      return { contents: contents.replace('${__dirname}', '') };
    });
  },
};

/** A compressed function of `require`, which packed-entry.cjs calls, and the files that are in it. */
async function bundleTool(name: string): Promise<[code: Buffer, inputs: string[]]> {
  const entry = `
    import { runTool } from './main.ts';
    import { command } from './${name}/command.ts';
    runTool(command);`;
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    stdin: { contents: entry, resolveDir: join(root, 'src/applets/tools') },
    bundle: true,
    format: 'cjs',
    platform: 'node',
    mainFields: ['module', 'main'],
    target: 'node24',
    minifyWhitespace: true,
    legalComments: 'none',
    // Libraries ask where they are in order to find files that a bundle does not have.
    define: { 'import.meta.url': '"file:///oils-for-unix/tools.js"' },
    banner: { js: '(function (require) {' },
    footer: { js: '})' },
    metafile: true,
    write: false,
    plugins: [...deferForTools, inlineIniParser],
  });
  const params = { [constants.BROTLI_PARAM_QUALITY]: 4 };
  return [brotliCompressSync(outputFiles[0].contents, { params }), Object.keys(metafile.inputs)];
}

/** Each tool has a bundle of its own, since unpacking and parsing one is most of a short run. */
export async function bundleTools(mayReuse: boolean): Promise<Payload> {
  const names = applets.filter(({ engine }) => engine === 'node').map(({ name }) => name);
  const pathOf = (name: string): string => join(workFolder, `${name}.js.br`);
  if (!mayReuse || !names.map(pathOf).every(existsSync)) {
    const bundles = await Promise.all(names.map(bundleTool));
    bundles.forEach(([code], index) => writeFileSync(pathOf(names[index]), code));
    writeFileSync(toolInputsPath, bundles.flatMap(([, inputs]) => inputs).join('\n'));
  }
  return new Map(names.map((name) => [`tools/${name}.js.br`, readFileSync(pathOf(name))]));
}
