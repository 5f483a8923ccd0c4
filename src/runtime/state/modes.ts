import { Rule, type Rules } from './subshell-rules.ts';

/** The settings that a pattern's meaning depends on, beside its text. */
export enum Matching {
  Extglob = 1,
  IgnoreCase = 2,
  Utf8 = 4,
}

/** Limits what running code may do, for YSH's pure evaluation and for Hay. */
export interface Sandbox {
  /** Throws if what is named, such as `Pipelines`, is not allowed. */
  check(what: string): void;
  allowsBuiltin(name: string, args: string[], isPure: boolean): boolean;
  allowsPrograms(): boolean;
}

/** Summaries of the options and traps, which each command can test cheaply. `refresh` sets them. */
export class Modes {
  /** Whether xtrace, a DEBUG trap, `set -n` or `set -k` has a part in each command. */
  needsSlowPath = false;
  /** Generated code runs only while this is what it was generated for. See assumptions.ts. */
  codeKey = 0;
  /** Whether an option of YSH changes what bash's builtins accept. */
  restrictsBuiltins = false;
  /** Whether `strict_errexit`, `xtrace_rich` or the lack of `dynamic_scope` affects each call. */
  checksEachCall = false;
  /** The Matching bits that are in force. */
  matching = 0;
  /** This changes with any option that could change how text parses. */
  syntaxVersion = 0;
  /** This changes with the aliases, and with whether they are expanded. */
  aliasVersion = 0;
  /** Whether some nameref has led to `name[@]`, which gives a word more than one field. */
  hasListReferences = false;
  /** This counts the changes to names whose builtin generated code does the work of. */
  definitions = 0;
  sandbox: Sandbox | null = null;
  /** Whether bash code is running within YSH, through `source --osh` or `eval --osh`. */
  runsGuest = false;

  static readonly rules: Rules<Modes> = {
    needsSlowPath: Rule.Derived,
    codeKey: Rule.Derived,
    restrictsBuiltins: Rule.Derived,
    checksEachCall: Rule.Derived,
    matching: Rule.Derived,
    syntaxVersion: Rule.Derived,
    aliasVersion: Rule.Derived,
    hasListReferences: Rule.Derived,
    definitions: Rule.Derived,
    sandbox: Rule.Balanced,
    runsGuest: Rule.Balanced,
  };
}
