// Teaches esbuild `import defer * as x from './x.ts'`.
import type { Plugin } from 'esbuild';
import { readFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { root } from './workspace.ts';

const deferredImport = /^import defer \* as (\w+) from '([^']+)'/gm;

/** Marks the small module that stands in for a deferred one. */
export const standInPrefix = 'deferred:';

/** For code with no start-up budget, where a deferred import can be an ordinary one. */
function withoutDefer(source: string): string {
  return source.replace(deferredImport, "import * as $1 from '$2'");
}

function withStandIns(source: string): string {
  return source.replace(deferredImport, `import $1 from '${standInPrefix}$2'`);
}

export type Rewrite = (source: string, path: string) => string;

function rewriting(rewrite: Rewrite): Plugin {
  return {
    name: 'rewrite-defer',
    setup(build): void {
      build.onLoad({ filter: /\.ts$/, namespace: 'file' }, async ({ path }) => ({
        contents: rewrite(await readFile(path, 'utf8'), path),
        loader: 'ts',
      }));
    },
  };
}

const standIns: Plugin = {
  name: 'stand-ins',
  setup(build): void {
    build.onResolve({ filter: /^deferred:/ }, ({ path, resolveDir }) => ({
      path: relative(root, join(resolveDir, path.slice(standInPrefix.length))),
      namespace: 'deferred',
    }));
    build.onLoad({ filter: /./, namespace: 'deferred' }, ({ path }) => ({
      contents: `
        import { deferModule } from './src/runtime/os/deferred.ts';
        import * as members from './${path}';
        export default deferModule(CHUNKS_OF("${path}"), () => members);`,
      resolveDir: root,
    }));
  },
};

/** `first` may change each file beforehand. */
export function deferLoading(first: Rewrite = (source) => source): Plugin[] {
  return [rewriting((source, path) => withStandIns(first(source, path))), standIns];
}

/** For reading a module's tables without running anything. */
function withEmptyModules(source: string): string {
  return source.replace(deferredImport, 'const $1 = {}');
}

export const dropDeferred = [rewriting(withEmptyModules)];

/** The tools run the code of lang/, but only read the tables of runtime/. */
export const deferForTools = [
  rewriting((source, path) =>
    path.startsWith(join(root, 'src/runtime')) ? withEmptyModules(source) : withoutDefer(source),
  ),
];
