// `lsp`: the command line. The server is imported when it runs, so other tools do not pay for it.
import type { CommandModule } from 'yargs';

export const command: CommandModule = {
  command: 'lsp',
  describe: 'Serve an editor over the Language Server Protocol',
  builder: {
    stdio: { type: 'boolean', describe: 'Talk on standard input and output, as it always does' },
    clientProcessId: { type: 'number', hidden: true },
  },
  handler: async () => (await import('./server.ts')).serve(),
};
