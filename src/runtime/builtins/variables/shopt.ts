import { listOptions, optionGroup } from '../../../lang/options.ts';
import type { Message } from '../../../lang/text/message.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { fail } from '../../value/errors.ts';
import { builtin, eachOperand, flag } from '../builtin.ts';
import {
  changeOption,
  changeShoptOption,
  setOptionNamed,
  shoptOptionNamed,
} from './option-changes.ts';
import { describeOption, setCommand } from './set.ts';

function shoptCommand(name: string, on: boolean): string {
  return `shopt -${on ? 's' : 'u'} ${name}\n`;
}

function allNames(shell: Shell, ofSet: boolean, asCommands: boolean): string[] {
  const inFamily = (wanted: string): string[] =>
    listOptions().flatMap(({ name, family }) => (family === wanted ? name : []));
  // Once Oils' own options are in force, the list is Oils' too, and it lacks these two.
  const isShown = (name: string): boolean =>
    (!shell.options.strict_argv && !shell.options.parse_proc) ||
    !/^(brace|interactive-)/.test(name);
  if (ofSet) return inFamily('set').filter(isShown);
  // Commands that restore the options must cover Oils' too; the table shows those once one is used.
  const usesOils = listOptions().some(
    ({ name, family, initially }) => family === 'oils' && shell.options[name] !== initially,
  );
  return usesOils || (asCommands && shell.dialect !== 'bash')
    ? [...inFamily('bash'), ...inFamily('oils')].sort()
    : inFamily('bash');
}

function stateOf(shell: Shell, name: string, ofSet: boolean): boolean | undefined {
  if (ofSet) {
    const info = setOptionNamed(name);
    return info && shell.options[info.name];
  }
  const option = shoptOptionNamed(shell, name);
  return option && shell.options[option.name] !== option.inverted;
}

function unknownOption(name: string, ofSet: boolean): Message {
  const message = `${name}: invalid option name`;
  return { message, bashMessage: ofSet ? message : `${name}: invalid shell option name` };
}

function change(shell: Shell, name: string, on: boolean, ofSet: boolean): void {
  const info = ofSet ? setOptionNamed(name) : undefined;
  if (info !== undefined) return changeOption(shell, info.name, on);
  if (!ofSet && changeShoptOption(shell, name, on)) return;
  fail(
    unknownOption(name, ofSet),
    shell.dialect === 'ysh' || shell.options.ignore_shopt_not_impl ? 2 : 1,
  );
}

export const shopt = builtin({
  flags: {
    set: flag('-s --set', 'turn the options on'),
    unset: flag('-u --unset', 'turn the options off'),
    print: flag('-p', 'print them as commands'),
    quiet: flag('-q', 'print nothing; the status says whether all are on'),
    ofSet: flag('-o', 'the names are options of set'),
  },
  operands: '[OPTION...]',
  undoable: true,
  pure: true,
  run({ shell, flags, operands }) {
    if (flags.set && flags.unset) fail('cannot set and unset options at once');
    const changing = flags.set || flags.unset;
    if (changing && operands.length > 0) {
      return eachOperand(shell, operands, (name) => change(shell, name, flags.set, flags.ofSet));
    }
    const describe =
      !flags.print && shell.dialect !== 'ysh'
        ? describeOption
        : flags.ofSet
          ? setCommand
          : shoptCommand;
    const members = (name: string): string[] =>
      optionGroup(name).length > 0 ? optionGroup(name).sort() : [name];
    const names =
      operands.length > 0 ? operands.flatMap(members) : allNames(shell, flags.ofSet, flags.print);
    let listing = '';
    const status = eachOperand(shell, names, (name) => {
      const on = stateOf(shell, name, flags.ofSet) ?? fail(unknownOption(name, flags.ofSet));
      if (!flags.quiet && (!changing || on === flags.set)) listing += describe(name, on);
      return on;
    });
    shell.print(listing);
    return operands.length === 0 || (names.length > operands.length && !flags.quiet) ? 0 : status;
  },
});
