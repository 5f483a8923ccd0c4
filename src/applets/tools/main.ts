// The entry point of the applets that run on Node. The launcher puts the applet's name first.
import yargs, { type Argv } from 'yargs';
import { docCommand } from './doc/command.ts';
import { reportFailure, UsageError } from './failure.ts';
import { installCommand } from './install.ts';

function withTools(parser: Argv): Argv {
  return parser.command(installCommand).command(docCommand);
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
