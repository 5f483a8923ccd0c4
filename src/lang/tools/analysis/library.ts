/** What the interpreter provides. The analysis is told, since it cannot import the runtime. */
export interface Library {
  builtins: Set<string>;
  functions: Map<string, Routine>;
  /** By type, such as `Str`, and then by name. */
  methods: Map<string, Map<string, Method>>;
  /** The other names that YSH defines, such as `io`. */
  globals: Set<string>;
}

/** How many arguments something takes. */
export interface Arity {
  least: number;
  most: number;
  /** The names of its named parameters, or null if it takes any. */
  named: string[] | null;
}

export interface Routine extends Arity {
  synopsis: string;
  summary: string;
}

export interface Method extends Routine {
  /** It is called with `->`. */
  mutates: boolean;
}
