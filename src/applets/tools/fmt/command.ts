// `fmt`: lays scripts out.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { CommandModule } from 'yargs';
import { format, FormatError } from '../../../lang/tools/format/format.ts';
import { ToolError, UsageError } from '../failure.ts';
import { operandsOf, type ScriptOptions, withScriptOptions } from '../scripts/command.ts';
import {
  eachScript,
  print,
  rewriteFile,
  type ScriptFile,
  standardInput,
} from '../scripts/files.ts';
import { styleFor } from './style.ts';

interface Options extends ScriptOptions {
  check?: boolean;
  diff?: boolean;
  write?: boolean;
}

export const command: CommandModule<object, Options> = {
  command: 'fmt',
  describe: 'Format OSH and YSH scripts',
  builder: (parser) =>
    withScriptOptions(parser, 'fmt [--check | --diff | --write] [PATH...]')
      .options({
        check: { type: 'boolean', describe: 'List the files that would change; status 1 if any' },
        diff: { type: 'boolean', alias: 'd', describe: 'Show what would change; status 1 if any' },
        write: { type: 'boolean', alias: 'w', describe: 'Change the files' },
      })
      .conflicts('write', ['check', 'diff']),
  handler(options) {
    process.exitCode = eachScript(operandsOf(options), options.language, (file) =>
      formatFile(file, options),
    );
  },
};

export function formatted(file: ScriptFile): string {
  try {
    return format(file.checked().script, styleFor(file.path)) + file.data;
  } catch (error) {
    throw error instanceof FormatError ? new ToolError(`${file.path}: ${error.message}`) : error;
  }
}

function formatFile(file: ScriptFile, { check, diff, write }: Options): number {
  if (write && file.path === standardInput) throw new UsageError('--write needs a file');
  const text = formatted(file);
  const { name } = file.script.source;
  if (!check && !diff && !write) print(text);
  else if (text === file.text) return 0;
  else if (write) rewriteFile(file.path, text);
  else if (!diff) print(`${name}\n`);
  else {
    const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
    print(
      createTwoFilesPatch(`${name}.orig`, name, file.text, text, undefined, undefined, options),
    );
  }
  return check || diff ? 1 : 0;
}
