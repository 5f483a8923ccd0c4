import { defaultOptions, optionGroup, type Options } from '../options.ts';
import { AliasTable } from './alias-table.ts';

/** `bash` also stands for `sh`, which differs by the `posix` option. */
export type Dialect = 'bash' | 'osh' | 'ysh';

/** What the shell's state contributes to parsing. It is read afresh for each command. */
export interface ParseContext {
  readonly options: Options;
  readonly aliases: AliasTable;
  readonly dialect: Dialect;
  /** False in a locale where `$'\u03bc'` has no spelling. */
  readonly utf8?: boolean;
  /** A running shell has this, and changes it with any option that the parser reads. */
  readonly syntaxVersion?: number;
  /** The text is known to parse, and the body of each proc or func ends at the next line that is `}`. */
  readonly isTidy?: boolean;
  isFunction(name: string): boolean;
}

export function hasAliases({ options, aliases }: ParseContext): boolean {
  return options.expand_aliases && aliases.size > 0;
}

/** Input that must not be read beyond the end of the current command. */
export interface LineInput {
  readonly name: string;
  /** The next line with its newline, or null at the end. */
  readLine(continuing: boolean): string | null;
}

/** The context in which a new shell would parse, for code that is read but not run. */
export function staticContext(dialect: Dialect): ParseContext {
  const options = defaultOptions();
  if (dialect === 'ysh') for (const name of optionGroup('ysh:all')) options[name] = true;
  // The script may turn this on before it needs it, and only running it would tell.
  else options.extglob = true;
  return { options, aliases: new AliasTable(), dialect, isFunction: () => false };
}

/** History stands between a script's lines and the parser. */
export interface LineFilter {
  /** Gives what the parser should read in place of the line. */
  accept(line: string, continuing: boolean): string;
  /** The reader calls this when the parser has all the lines of a command. */
  finish(): void;
}
