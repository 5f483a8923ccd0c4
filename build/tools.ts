// Bundles the applets that run on Node.
import { build, type Plugin } from 'esbuild';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { ignoreDefer } from './defer-plugin.ts';
import { BuildError, root, workFolder } from './workspace.ts';

const lastBundle = join(workFolder, 'tools.js.br');

/** Lists the files that went into the bundle. */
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

/** A compressed function of `require`, which packed-entry.cjs calls. */
export async function bundleTools(mayReuse: boolean): Promise<Buffer> {
  if (mayReuse && existsSync(lastBundle)) return readFileSync(lastBundle);
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['src/applets/tools/main.ts'],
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
    plugins: [...ignoreDefer, inlineIniParser],
  });
  const params = { [constants.BROTLI_PARAM_QUALITY]: 4 };
  const compressed = brotliCompressSync(outputFiles[0].contents, { params });
  writeFileSync(lastBundle, compressed);
  writeFileSync(toolInputsPath, Object.keys(metafile.inputs).join('\n'));
  return compressed;
}
