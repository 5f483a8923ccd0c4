import { sys } from '../../os/sys.ts';
import { fail } from '../../value/errors.ts';
import { builtin, flag } from '../builtin.ts';

const classes = new Map([
  ['u', 0o700],
  ['g', 0o070],
  ['o', 0o007],
  ['a', 0o777],
]);
const permissions = new Map([
  ['r', 0o444],
  ['w', 0o222],
  ['x', 0o111],
]);

function bitsOf(letters: string, table: Map<string, number>): number {
  return [...letters].reduce((bits, letter) => bits | (table.get(letter) ?? 0), 0);
}

function parseMask(text: string, mask: number): number {
  if (/^\d/.test(text)) {
    return /^0*[0-7]{1,4}$/.test(text)
      ? parseInt(text, 8) & 0o777
      : fail(`${text}: octal number out of range`);
  }
  let allowed = ~mask;
  for (const clause of text.split(',')) {
    const [, who, op, what] =
      /^([ugoa]*)([-+=])([rwx]*)$/.exec(clause) ?? fail(`${text}: invalid symbolic mode`);
    const scope = bitsOf(who || 'a', classes);
    const bits = bitsOf(what, permissions) & scope;
    allowed = op === '-' ? allowed & ~bits : (op === '=' ? allowed & ~scope : allowed) | bits;
  }
  return ~allowed & 0o777;
}

function symbolic(mask: number): string {
  const allowedTo = (scope: number): string =>
    [...permissions].map(([letter, bits]) => ((bits & scope & ~mask) !== 0 ? letter : '')).join('');
  return [...classes]
    .slice(0, 3)
    .map(([who, scope]) => `${who}=${allowedTo(scope)}`)
    .join(',');
}

export const umask = builtin({
  flags: {
    asCommand: flag('-p', 'print as a command'),
    symbolic: flag('-S', 'print as u=rwx,g=rx,o=rx'),
  },
  operands: '[MODE]',
  undoable: true,
  run({ shell, flags, operands }) {
    const old = sys.umask(0o077);
    sys.umask(old);
    if (operands.length === 0) {
      const command = flags.asCommand ? `umask ${flags.symbolic ? '-S ' : ''}` : '';
      shell.print(
        `${command}${flags.symbolic ? symbolic(old) : old.toString(8).padStart(4, '0')}\n`,
      );
      return 0;
    }
    const mask = parseMask(operands[0], old);

    sys.umask(mask);
    if (flags.symbolic) shell.print(`${symbolic(mask)}\n`);
    return 0;
  },
});
