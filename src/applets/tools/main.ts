// The entry point of the applets that run on Node. The launcher puts the applet's name first.
import './working-directory.ts';
import yargs, { type Argv } from 'yargs';
import { docCommand } from './doc/command.ts';
import { reportFailure, UsageError } from './failure.ts';
import { installCommand } from './install/command.ts';
import { lspCommand } from './lsp/command.ts';
import { bundleCommand } from './bundle/command.ts';
import { depsCommand } from './deps/command.ts';
import { fmtCommand } from './fmt/command.ts';
import { lintCommand } from './lint/command.ts';
import { yshIfyCommand } from './ysh-ify/command.ts';

function withTools(parser: Argv): Argv {
  return parser
    .command(installCommand)
    .command(fmtCommand)
    .command(lintCommand)
    .command(yshIfyCommand)
    .command(depsCommand)
    .command(bundleCommand)
    .command(lspCommand)
    .command(docCommand);
}

process.on('uncaughtException', reportFailure);
const args = process.argv.slice(2);
withTools(yargs(args))
  .scriptName('oils-for-unix')
  .detectLocale(false)
  .version(false)
  .alias('help', 'h')
  .demandCommand()
  .strict()
  .fail((message: string | null, error?: Error) => {
    if (error && error.name !== 'YError') throw error;
    throw new UsageError(`${message ?? ''}\nTry 'oils-for-unix ${args[0]} --help'.`);
  })
  .parseAsync()
  .catch(reportFailure);
