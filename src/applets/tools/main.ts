// The start of each applet that runs on Node. The launcher puts the applet's name first.
import './working-directory.ts';
import yargs, { type CommandModule } from 'yargs';
import { reportFailure, UsageError } from './failure.ts';

/** The build calls this with the `command` of one tool's folder, in a bundle of its own. */
export function runTool(command: CommandModule): void {
  process.on('uncaughtException', reportFailure);
  const args = process.argv.slice(2);
  yargs(args)
    .command(command)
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
}
