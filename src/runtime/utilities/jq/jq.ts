import { utility } from '../utility.ts';
import defer * as main from './main.ts';

const shortForms: Record<string, string | undefined> = { '--help': '-h', '--version': '-V' };

/** It has no `standsInWith`, since the system's jq may be of another version. */
export const jq = utility({
  summary: 'Run a filter in the language of jq 1.8 on JSON.',
  operands: 'FILTER [FILE...]',
  flags: {},
  // Some of its flags take two values, and its help and version are its own.
  flagsAre: 'none',
  modernize: (args) => (args.length === 1 ? [shortForms[args[0]] ?? args[0]] : args),
  errorStatus: 2,
  run(io, { operands }) {
    io.status = main.runJq(io, operands);
  },
});
