// `ysh-ify`: translates a shell script into YSH.
import type { CommandModule } from 'yargs';
import { FormatError } from '../../../lang/tools/format/format.ts';
import { upgrade, UpgradeError } from '../../../lang/tools/upgrade/upgrade.ts';
import { ToolError, UsageError } from '../failure.ts';
import { operandsOf, type ScriptOptions, withScriptOptions } from '../scripts/command.ts';
import {
  eachScript,
  print,
  rewriteFile,
  type ScriptFile,
  standardInput,
} from '../scripts/files.ts';
import { readLibrary } from '../scripts/library.ts';

export const command: CommandModule<object, ScriptOptions & { write?: boolean }> = {
  command: 'ysh-ify',
  describe: 'Translate shell scripts into YSH that behaves the same',
  builder: (parser) =>
    withScriptOptions(parser, 'ysh-ify [--write] [PATH...]').option('write', {
      type: 'boolean',
      alias: 'w',
      describe: 'Change the files',
    }),
  handler(options) {
    process.exitCode = eachScript(operandsOf(options), options.language, (file) => {
      if (options.write && file.path === standardInput)
        throw new UsageError('--write needs a file');
      const text = translated(file.checked());
      if (!options.write) print(text);
      else if (text !== file.text) rewriteFile(file.path, text);
      return 0;
    });
  },
};

function translated(file: ScriptFile): string {
  try {
    return file.language === 'ysh' ? file.text : upgrade(file.script, readLibrary()) + file.data;
  } catch (error) {
    const isKnown = error instanceof UpgradeError || error instanceof FormatError;
    throw isKnown ? new ToolError(`${file.path}: ${error.message}`) : error;
  }
}
