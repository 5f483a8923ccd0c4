import type { OptionName } from '../../options.ts';

interface Description {
  /** What must be off for the script to behave as it did. */
  options: OptionName[];
  /** What to do, so that they can be on. */
  todo: string;
  /** Whether each place gets a comment, and not only the head of the file. */
  isMarked: boolean;
}

function marked(todo: string, ...options: OptionName[]): Description {
  return { options, todo, isMarked: true };
}

function general(todo: string, ...options: OptionName[]): Description {
  return { options, todo, isMarked: false };
}

/** The ways in which a translated script may still depend on the shell's behaviour. */
export const leftovers = {
  failures: general('handle the commands that may fail', 'errexit', 'verbose_errexit'),
  substitutions: general(
    'handle the substitutions that may fail',
    'command_sub_errexit',
    'inherit_errexit',
    'process_sub_fail',
  ),
  conditions: general('use try for functions and pipelines in conditions', 'strict_errexit'),
  unset: general('give every variable a value before it is used', 'nounset'),
  pipelines: general('handle the stages of pipelines that may fail', 'pipefail'),
  brokenPipes: general('expect status 0, not 141, from a broken pipe', 'sigpipe_status_ok'),
  globs: general(
    'expect a glob that matches nothing to vanish',
    'nullglob',
    'no_dash_glob',
    'strict_glob',
  ),
  tildes: general('expect an unknown ~user to be an error', 'strict_tilde'),
  environment: general('read and write the environment through ENV', 'no_exported', 'env_obj'),
  splitting: marked('quote this, or split it with @[split(x)]', 'simple_word_eval'),
  brackets: marked('replace [[ ]] with test or an expression', 'no_parse_dbracket', 'strict_arith'),
  arithmetic: marked(
    'replace shell arithmetic with an expression',
    'no_parse_dparen',
    'no_parse_sh_arith',
    'strict_arith',
  ),
  arrays: general('replace arrays with Lists and Dicts', 'strict_array', 'strict_arith'),
  slices: general('replace ${x:i:n} with a slice', 'strict_word_eval', 'strict_arith'),
  declarations: general(
    'replace local, declare and their like with var',
    'no_osh_builtins',
    'strict_nameref',
    'strict_arith',
  ),
  echo: marked('replace the flags of echo with write or printf', 'simple_echo'),
  test: marked('split this test, or use an expression', 'simple_test_builtin'),
  trap: marked('use trap --add with a block', 'simple_trap_builtin'),
  laxness: general(
    'check the commands that may be empty, misplaced or given extra arguments',
    'strict_argv',
    'strict_control_flow',
    'strict_arg_parse',
    'strict_env_binding',
  ),
  hiddenCode: marked('translate the code that this runs', 'simple_eval_builtin'),
} as const;

export type Leftover = keyof typeof leftovers;
