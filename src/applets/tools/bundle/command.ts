// `bundle`: makes one executable of the interpreter, a script and the files that it needs.
import * as fs from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { CommandModule } from 'yargs';
import type { Unit } from '../../../lang/tools/analysis/program.ts';
import { formatDiagnostic } from '../../../lang/text/diagnostic.ts';
import { applyEdits, replace } from '../../../lang/text/edits.ts';
import { fromBytes, toBytes } from '../../../lang/text/utf8.ts';
import { bundleFormat, type Manifest, manifestName } from '../../bundled/format.ts';
import { writeExecutable } from '../executable.ts';
import { ToolError, UsageError } from '../failure.ts';
import { operandsOf, type ScriptOptions, withScriptOptions } from '../scripts/command.ts';
import { unfollowed, wholeProgram } from '../deps/command.ts';
import { eachScript, type ScriptFile, standardInput } from '../scripts/files.ts';

interface Options extends ScriptOptions {
  output: string;
  include: string[];
}

export const command: CommandModule<object, Options> = {
  command: 'bundle',
  describe: 'Make one executable from a script, which runs where there is no shell',
  builder: (parser) =>
    withScriptOptions(parser, 'bundle SCRIPT -o OUTPUT [--include PATH]...').options({
      output: {
        type: 'string',
        alias: 'o',
        demandOption: true,
        requiresArg: true,
        describe: 'The executable to write',
      },
      include: {
        type: 'string',
        array: true,
        default: [],
        requiresArg: true,
        describe: 'A file or directory to add',
      },
    }),
  handler(options) {
    const operands = operandsOf(options);
    const isOneFile =
      operands.length === 1 &&
      operands[0] !== standardInput &&
      fs.statSync(operands[0], { throwIfNoEntry: false })?.isDirectory() !== true;
    if (!isOneFile) throw new UsageError('name one script');
    process.exitCode = eachScript(operands, options.language, (file) => bundle(file, options));
  },
};

function bundle(file: ScriptFile, { output, include }: Options): number {
  const program = wholeProgram(file);
  const units = [...program.units.values()].filter(({ path }) => !path.startsWith('///'));
  const included = include.flatMap((path) => filesUnder(resolve(path), resolve(output)));
  const paths = [...units.map(({ path }) => fromBytes(path)), ...included];
  const existing = fs.statSync(output, { throwIfNoEntry: false });
  if (
    existing !== undefined &&
    (!existing.isFile() || paths.some((path) => fs.realpathSync(path) === fs.realpathSync(output)))
  ) {
    throw new ToolError(
      `${output}: will not overwrite ${existing.isFile() ? 'a file of the program' : 'what is not a file'}`,
    );
  }

  const root = commonDirectory(paths);
  const nameOf = (path: string): string => relative(root, path);
  const files = new Map<string, Buffer>(
    included.map((path) => [nameOf(path), fs.readFileSync(path)]),
  );
  for (const unit of units)
    files.set(nameOf(fromBytes(unit.path)), Buffer.from(relinked(unit, nameOf), 'latin1'));
  if (files.has(manifestName))
    throw new ToolError(`a bundle keeps the name ${manifestName} for itself`);
  const manifest: Manifest = { format: bundleFormat, shell: file.language, main: nameOf(paths[0]) };
  files.set(manifestName, Buffer.from(`${JSON.stringify(manifest)}\n`));

  for (const site of unfollowed(program)) {
    if (site.source.slice(site.span).includes('///bundle/')) continue;
    const hint = 'to carry it, add it with --include and name it as ///bundle/PATH';
    const message = 'this file is not in the bundle, and will be looked for when the program runs';
    process.stderr.write(formatDiagnostic({ site, message, hint, severity: 'warning' }), 'latin1');
  }
  writeExecutable(output, files);
  return 0;
}

function filesUnder(path: string, output: string): string[] {
  if (!fs.statSync(path).isDirectory()) return [path];
  const entries = fs.readdirSync(path, { recursive: true, withFileTypes: true });
  const paths = entries.map((entry) => join(entry.parentPath, entry.name));
  return paths
    .filter((file) => file !== output && fs.statSync(file, { throwIfNoEntry: false })?.isFile())
    .sort();
}

function commonDirectory(paths: string[]): string {
  let root = dirname(paths[0]);
  while (root !== '/' && !paths.every((path) => path.startsWith(`${root}/`))) root = dirname(root);
  return root;
}

/** The file's text, with each import naming the bundled copy: finding it may have needed `dirname`. */
function relinked({ script, imports }: Unit, nameOf: (path: string) => string): string {
  const edits = imports.flatMap(({ word, unit }) => {
    if (unit === null || unit.path.startsWith('///')) return [];
    const path = toBytes(nameOf(fromBytes(unit.path))).replace(/[$`"\\]/g, '\\$&');
    return [replace(word, `"///bundle/${path}"`)];
  });
  return applyEdits(script.source.text, edits);
}
