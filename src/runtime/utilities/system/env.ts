import { sys } from '../../os/sys.ts';
import { flag, list, option } from '../flags.ts';
import { fatal, reason, usage } from '../io.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';
import { startProgram, statusForFailure } from './programs.ts';

/** A `#!` line gives all its words as one argument, which -S splits. */
function splitFirst(args: readonly string[]): readonly string[] {
  const flagged = /^(?:-([iv0]*)S|--split-string=)(.*)$/s.exec(args.at(0) ?? '');
  if (!flagged) return args;
  const text = flagged[2] || (args.at(1) ?? '');
  if (/[$\\]/.test(text.replace(/'[^']*'/g, '')))
    fatal('-S takes quotes, but neither $ nor a backslash');
  const words = (text.match(/(?:[^\s'"]|'[^']*'|"[^"]*")+/g) ?? []).map((word) =>
    word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'),
  );
  return [...(flagged[1] ? [`-${flagged[1]}`] : []), ...words, ...args.slice(flagged[2] ? 1 : 2)];
}

export const env = utility({
  summary: 'Run a program in a changed environment, or print the environment.',
  operands: '[NAME=VALUE...] [PROGRAM [ARG...]]',
  flags: {
    empty: flag('-i --ignore-environment', 'start with no variables'),
    unset: list('-u --unset', 'NAME', 'remove a variable'),
    directory: option('-C --chdir', 'DIR', 'run the program in DIR'),
    zero: flag('-0 --null', 'end each variable with NUL'),
  },
  notes: 'A first argument of -S TEXT is split into several, as a #! line needs.',
  flagsAre: 'leading',
  modernize: splitFirst,
  errorStatus: 125,
  run(io, { flags, operands }) {
    const isEmptied = operands[0] === '-' ? operands.shift() !== undefined : flags.empty;
    const nameOf = (entry: string): string => entry.split('=', 1)[0];
    for (const name of flags.unset)
      if (name === '' || name.includes('=')) fatal(`cannot unset ${quote(name)}: Invalid argument`);
    const environment = isEmptied
      ? []
      : io.host.environment().filter((entry) => !flags.unset.includes(nameOf(entry)));
    while (operands.at(0)?.includes('=')) {
      const [entry] = operands.splice(0, 1);
      const index = environment.findIndex((other) => nameOf(other) === nameOf(entry));
      environment[index < 0 ? environment.length : index] = entry;
    }
    if (operands.length === 0) {
      if (flags.directory !== null) usage('must specify command with --chdir (-C)');
      for (const entry of environment) io.print(entry + (flags.zero ? '\0' : '\n'));
      return;
    }
    if (flags.zero) usage('cannot specify --null (-0) with command');
    const moved = flags.directory === null ? 0 : sys.chdir(flags.directory);
    if (moved < 0)
      fatal(`cannot change directory to ${quote(flags.directory ?? '')}: ${reason(moved)}`);
    const failure = startProgram(io, { argv: operands, environment, replaces: true });
    fatal(`${quote(operands[0])}: ${reason(failure)}`, statusForFailure(failure));
  },
});
