// Bundles the shell, then cuts the bundle into chunks: one for what src/main.ts needs at once, and
// one for each group of modules that the same deferred imports need.
//
// Bundling everything together gives each top-level name one spelling and inlines enums across
// chunks. The chunks run as scripts in one global scope, so they call each other directly.
import { build, type Metafile } from 'esbuild';
import { deferLoading, type Rewrite, standInPrefix } from './defer-plugin.ts';
import { BuildError, root } from './workspace.ts';

const entry = 'src/main.ts';

type Inputs = Metafile['inputs'];

/** The source of each chunk. Chunk 0 runs first. */
export async function bundleShell(rewrite?: Rewrite): Promise<string[]> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    format: 'esm',
    platform: 'neutral',
    mainFields: ['module', 'main'],
    target: 'es2024',
    legalComments: 'none',
    metafile: true,
    write: false,
    plugins: deferLoading(rewrite),
  });
  const code = splitByModule(outputFiles[0].text, metafile.inputs);
  const { groups, chunksOf } = groupModules(metafile.inputs);
  const fillIn = (_: string, path: string): string => JSON.stringify(chunksOf.get(path));
  return groups.map((modules) => {
    const text = modules.map((module) => code.get(module) ?? '').join('');
    return `"use strict";\n${text.replace(/CHUNKS_OF\("([^"]+)"\)/g, fillIn)}`;
  });
}

/** esbuild heads each module's code with its path. Its own functions come first, under ''. */
function splitByModule(bundle: string, inputs: Inputs): Map<string, string> {
  const code = new Map<string, string>();
  let module = '';
  for (const line of bundle.split('\n')) {
    if (line.startsWith('// ') && Object.hasOwn(inputs, line.slice(3))) module = line.slice(3);
    else if (/^\s*\/(\/|\*\*)|^\s*\* /.test(line) && /[^\0-\x7f]/.test(line)) continue;
    if (/[^\0-\x7f]/.test(line)) throw new BuildError(`${module}: not ASCII: ${line.trim()}`);
    code.set(module, `${code.get(module) ?? ''}${line}\n`);
  }
  return code;
}

/** `start` and all that it needs at once, in the order in which they must run. */
function runOrder(start: string, inputs: Inputs): string[] {
  const seen = new Set<string>();
  const order: string[] = [];
  const visit = (module: string): void => {
    if (seen.has(module) || !Object.hasOwn(inputs, module)) return;
    seen.add(module);
    for (const { path } of inputs[module].imports) {
      if (module !== standInPrefix + path) visit(path);
    }
    order.push(module);
  };
  visit(start);
  return order;
}

function groupModules(inputs: Inputs): { groups: string[][]; chunksOf: Map<string, number[]> } {
  const eager = new Set(runOrder(entry, inputs));
  const deferred = Object.keys(inputs)
    .filter((module) => module.startsWith(standInPrefix))
    .map((module) => module.slice(standInPrefix.length))
    .sort();

  const users = new Map<string, string[]>();
  for (const user of deferred) {
    for (const module of runOrder(user, inputs)) {
      if (!eager.has(module)) users.set(module, [...(users.get(module) ?? []), user]);
    }
  }

  // A module's imports have all its users and perhaps more, so the most used groups run first.
  const byUse = [...users].sort(([, a], [, b]) => b.length - a.length);
  const groups = [['', ...eager]];
  const chunksOf = new Map(deferred.map((user): [string, number[]] => [user, []]));
  for (const members of Map.groupBy(byUse, ([, names]) => names.join()).values()) {
    for (const user of members[0][1]) chunksOf.get(user)?.push(groups.length);
    groups.push(members.map(([module]) => module));
  }
  return { groups, chunksOf };
}
