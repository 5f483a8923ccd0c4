// `doc`: the command line. Each action is imported when it runs, so the others do not pay for it.
import type { Argv, CommandModule } from 'yargs';

const source = {
  type: 'string',
  demandOption: true,
  describe: 'A folder of Markdown pages, or one page',
} as const;

function withActions(parser: Argv): Argv {
  return parser
    .parserConfiguration({ 'duplicate-arguments-array': false })
    .command(
      'build <src>',
      'Write the pages as a web site',
      (action) =>
        action.positional('src', source).options({
          out: {
            alias: 'o',
            type: 'string',
            demandOption: true,
            requiresArg: true,
            describe: 'The folder to write to',
          },
          strict: { type: 'boolean', default: false, describe: 'Exit with 1 after any warning' },
        }),
      async ({ src, out, strict }) => {
        const warnings = await (await import('./site.ts')).writeSite(src, out);
        if (strict && warnings > 0) process.exitCode = 1;
      },
    )
    .command(
      'serve <src>',
      'Serve the site to this machine, and rebuild it on every change',
      (action) =>
        action.positional('src', source).options({
          port: {
            type: 'number',
            default: 8000,
            requiresArg: true,
            describe: '0 picks a free one',
          },
        }),
      async ({ src, port }) => (await import('./serve.ts')).serve(src, port),
    )
    .command(
      'check <src>',
      'Run the session blocks and compare their output',
      (action) =>
        action.positional('src', source).options({
          update: { type: 'boolean', default: false, describe: 'Rewrite outputs that differ' },
          timeout: {
            type: 'number',
            default: 60,
            requiresArg: true,
            describe: 'Seconds for a page',
          },
        }),
      async ({ src, update, timeout }) => {
        const passed = await (await import('./check.ts')).check(src, { update, timeout });
        if (!passed) process.exitCode = 1;
      },
    )
    .command(
      'extract <src>',
      'Print the code of a page',
      (action) =>
        action.positional('src', source).options({
          lang: { type: 'string', requiresArg: true, describe: 'Only blocks in this language' },
        }),
      async ({ src, lang }) => (await import('./extract.ts')).extract(src, lang),
    )
    .demandCommand(1, 'Name an action: build, serve, check or extract.');
}

export const command: CommandModule = {
  command: 'doc',
  describe: 'Build a manual from Markdown, and run its examples',
  builder: withActions,
  handler: () => undefined,
};
