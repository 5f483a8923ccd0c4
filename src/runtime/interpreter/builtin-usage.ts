/** Describes a builtin from its declaration, so that the text cannot fall out of date. */

import type { Builtin, FlagSpec } from './callees.ts';

export function synopsis(name: string, { flags, operands }: Builtin): string {
  const specs = Object.values(flags);
  const isLetter = (spec: FlagSpec<unknown>): boolean =>
    spec.argument === null && spec.spellings[0].length === 2;
  const letters = specs.filter(isLetter).map((spec) => spec.spellings[0][1]);
  const others = specs
    .filter((spec) => !isLetter(spec))
    .map((spec) => `[${spec.spellings[0]}${spec.argument === null ? '' : ` ${spec.argument}`}]`);
  const grouped = letters.length > 0 ? `[-${letters.join('')}]` : '';
  return [name, grouped, ...others, operands].filter((part) => part !== '').join(' ');
}

export function commandUsage(name: string, command: Builtin): string[] {
  const rows = Object.values(command.flags).map(({ spellings, argument, summary }) => ({
    spelling: `${spellings.join(', ')}${argument === null ? '' : ` ${argument}`}`,
    summary,
  }));
  const width = Math.max(...rows.map(({ spelling }) => spelling.length));
  return [
    synopsis(name, command),
    ...rows.map((row) => `  ${row.spelling.padEnd(width)}  ${row.summary}`),
  ];
}
