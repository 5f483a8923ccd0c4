/** The things that a command's name can mean, as the interpreter sees them. */

import type { Site } from '../../lang/text/source.ts';
import type { CommandSlot as Slot } from '../state/commands.ts';
import { ShellError } from '../value/errors.ts';
import type { Dict, Value } from '../value/value.ts';
import type { ArrayItems } from './commands/assignments.ts';
import type { Shell } from './shell.ts';

export type CommandSlot = Slot<Builtin>;

/** The evaluated `(…)` or `[…]` of a command. ysh/core/typed-args.ts adds the block. */
export interface TypedArgs {
  readonly positional: Value[];
  readonly named: Dict | null;
  /** The site of the brackets, or else of the block. */
  readonly site: Site | undefined;
}

/** A YSH proc, or an object that acts as one. */
export interface Invokable {
  invoke(args: string[], typed: TypedArgs | null): number;
}

/** What a command carries beside its words. */
export interface Extras {
  readonly typed: TypedArgs | null;
  /** Where the command's own redirects begin, so that `exec` can keep them. */
  readonly redirectMark: number | null;
  /** Whether nothing follows the command in its function, subshell or script. */
  readonly last: boolean;
  /** Whether `command` runs it, which takes away what is special about a special builtin. */
  readonly plainly: boolean;
}

export const noExtras: Extras = { typed: null, redirectMark: null, last: false, plainly: false };

/** Spreading `noExtras` would take longer than many a builtin does. */
export function extrasWith(typed: TypedArgs | null): Extras {
  return typed === null ? noExtras : { typed, redirectMark: null, last: false, plainly: false };
}

export interface FlagSpec<T> {
  /** The ways to write the flag, such as `-r` and `--raw-line`. */
  readonly spellings: readonly string[];
  /** The name of the flag's argument, if it takes one. */
  readonly argument: string | null;
  readonly summary: string;
  readonly absent: T;
}

export type FlagSpecs = Record<string, FlagSpec<boolean | string | readonly string[] | null>>;

/** Assigns the array in `declare name=(…)`, and gives the operand that stands for it. */
export type ArrayDeclarer = (
  shell: Shell,
  command: string,
  before: string[],
  head: string,
  items: ArrayItems,
) => string;

/** All that the rest of the shell knows about a builtin. jit/inliner.ts adds `inline`. */
export interface Traits {
  /** The synopsis of what follows the flags. */
  readonly operands: string;
  /** In POSIX mode a special builtin outranks functions, and its errors are fatal. */
  readonly special: boolean;
  /** A builtin whose operands are assignments, and so are not split, has this. */
  readonly declaresArray: ArrayDeclarer | null;
  /** Whether the operands name variables or elements, whose keys are not to be expanded twice. */
  readonly takesElementNames: boolean;
  /** Whether the builtin runs the command that its first operand names. */
  readonly runsOperand: boolean;
  /** Whether the builtin changes nothing that a subshell running in place cannot undo. */
  readonly undoable: boolean;
  /** Whether what the builtin assigns outlasts a `NAME=value` word before it. */
  readonly assignsPastBindings: boolean;
  /** Whether the builtin takes typed arguments or a block, in `extras.typed`. */
  readonly typed: boolean;
  /** Whether YSH gives the builtin further flags, such as `read --all`. */
  readonly extendedByYsh: boolean;
  /** Whether the builtin leaves a loop, a function or the shell. */
  readonly controlsFlow: boolean;
  /** Whether the builtin runs or awaits other code, which the rich trace then indents. */
  readonly nests: boolean;
  /** Whether pure evaluation may run the builtin, since it touches nothing outside the shell. */
  readonly pure: boolean;
  /** Whether the builtin never looks at its caller's variables, which then need no frame. */
  readonly blind: boolean;
  /** Whether YSH has a better way to do this, so that unsetting `old_builtins` refuses it. */
  readonly old: boolean;
}

export interface Builtin extends Traits {
  readonly flags: FlagSpecs;
  /** Gives a status or a Flow. */
  run(shell: Shell, args: string[], extras: Extras): number;
}

/** A builtin was called wrongly. The report adds its synopsis. */
export class UsageError extends ShellError {}
