// `deps`: lists what a script needs in order to run.
import { relative } from 'node:path';
import type { CommandModule } from 'yargs';
import { externalCommands } from '../../../lang/tools/analysis/externals.ts';
import type { Program } from '../../../lang/tools/analysis/program.ts';
import { formatDiagnostic, formatSite } from '../../../lang/text/diagnostic.ts';
import type { Site } from '../../../lang/text/source.ts';
import { fromBytes } from '../../../lang/text/utf8.ts';
import { operandsOf, type ScriptOptions, withScriptOptions } from '../scripts/command.ts';
import { eachScript, LocatedError, type ScriptFile } from '../scripts/files.ts';
import { readLibrary } from '../scripts/library.ts';

export const command: CommandModule<object, ScriptOptions & { json?: boolean }> = {
  command: 'deps',
  describe: 'List the files that scripts source, and the programs that they run',
  builder: (parser) =>
    withScriptOptions(parser, 'deps [--json] [PATH...]').option('json', {
      type: 'boolean',
      describe: 'Print JSON',
    }),
  handler(options) {
    const library = readLibrary();
    const needs = {
      file: new Set<string>(),
      command: new Set<string>(),
      unknown: new Set<string>(),
    };
    process.exitCode = eachScript(operandsOf(options), options.language, (file) => {
      const program = wholeProgram(file);
      for (const path of [...program.units.keys()].slice(1).map(fromBytes)) {
        needs.file.add(
          path.startsWith('///')
            ? path
            : relative('.', path).replace(/^\.\.\/\.\.\/.*/, () => path),
        );
      }
      for (const name of externalCommands(program, library)) needs.command.add(fromBytes(name));
      for (const site of unfollowed(program)) {
        needs.unknown.add(fromBytes(`${formatSite(site)} ${site.source.slice(site.span)}`));
      }
      return 0;
    });
    const lists = Object.entries(needs).map(([kind, names]) => [kind, [...names].sort()] as const);
    if (options.json) return console.log(JSON.stringify(Object.fromEntries(lists), null, 2));
    for (const [kind, names] of lists) for (const name of names) console.log(`${kind}\t${name}`);
  },
};

/** The script and all that it imports, none of which may have a syntax error. */
export function wholeProgram(file: ScriptFile): Program {
  const program = file.checked().program();
  const error = [...program.units.values()].flatMap(({ script }) => script.errors).at(0);
  if (error !== undefined) throw new LocatedError(formatDiagnostic(error));
  return program;
}

/** The imports whose files are missing, or known only when the script runs. */
export function unfollowed({ units }: Program): Site[] {
  return [...units.values()].flatMap(({ script: { source }, imports }) =>
    imports.filter(({ unit }) => unit === null).map(({ word }) => ({ source, span: word })),
  );
}
