/** The one table of options. `set`, `shopt`, the command line, `help` and completion read it. */

// Each row is the option's summary, after optional marks and a `|`. The marks are `on` (the
// default), `-x` (its letter), and the groups that turn it on: `strict`, `upgrade` and `all`.

const setOptions = {
  allexport: '-a|export every variable that is assigned',
  braceexpand: '-B on|expand {a,b} and {1..9}',
  emacs: 'edit lines with emacs keys',
  errexit: '-e upgrade|exit when a command fails',
  errtrace: '-E|functions and subshells inherit the ERR trap',
  functrace: '-T|functions and subshells inherit the DEBUG and RETURN traps',
  hashall: '-h on|remember where commands were found',
  histexpand: '-H|expand ! from history',
  history: 'record commands in history',
  ignoreeof: 'end of input does not end an interactive shell',
  'interactive-comments': 'on|# starts a comment in an interactive shell',
  keyword: '-k|assignments may stand anywhere in a command',
  monitor: '-m|enable job control',
  noclobber: '-C|> does not overwrite files',
  noexec: '-n|parse commands without running them',
  noglob: '-f|do not expand file name patterns',
  nolog: 'accepted, and has no effect',
  notify: '-b|report finished jobs at once',
  nounset: '-u upgrade|expanding an unset variable is an error',
  onecmd: '-t|exit after one command',
  physical: '-P|cd resolves symbolic links',
  pipefail: 'upgrade|a pipeline fails when any stage fails',
  posix: 'follow POSIX where bash differs',
  privileged: '-p|keep the effective user, and distrust the environment',
  verbose: '-v|print input lines as they are read',
  vi: 'edit lines with vi keys',
  xtrace: '-x|print commands as they run',
} as const;

const bashOptions = {
  autocd: 'a directory name as a command changes to it',
  assoc_expand_once: 'builtins do not expand associative subscripts again',
  cdable_vars: 'cd accepts the name of a variable that holds a directory',
  cdspell: 'cd corrects small typing errors',
  checkhash: 'check that a remembered command still exists',
  checkjobs: 'warn of running jobs before exiting',
  checkwinsize: 'on|update LINES and COLUMNS after each command',
  cmdhist: 'on|save a multi-line command as one history entry',
  compat31: 'quoting the right side of =~ has no effect',
  compat32: 'accepted, and has no effect',
  compat40: 'accepted, and has no effect',
  compat41: 'accepted, and has no effect',
  compat42: 'accepted, and has no effect',
  compat43: 'accepted, and has no effect',
  compat44: 'accepted, and has no effect',
  complete_fullquote: 'on|quote every special character in completed names',
  direxpand: 'completion expands the directory part of a word',
  dirspell: 'completion corrects the spelling of directories',
  dotglob: 'globs match names that start with a dot',
  execfail: 'a failed exec does not end a script',
  expand_aliases: 'expand aliases',
  extdebug: 'enable the features that debuggers need',
  extglob: 'enable ?(…), *(…), +(…), @(…) and !(…) in patterns',
  extquote: "on|allow $'…' inside a quoted ${…}",
  failglob: 'a glob that matches nothing is an error',
  force_fignore: 'on|completion never offers a suffix in FIGNORE',
  globasciiranges: 'on|ranges in patterns follow code point order',
  globskipdots: 'on|globs never match . and ..',
  globstar: '** matches any number of directories',
  gnu_errfmt: 'accepted; errors are always in GNU format',
  histappend: 'append to the history file',
  histreedit: 'edit a failed history expansion again',
  histverify: 'show a history expansion before running it',
  hostcomplete: 'on|complete host names after @',
  huponexit: 'a login shell sends SIGHUP to its jobs as it exits',
  inherit_errexit: 'upgrade|command substitutions inherit errexit',
  interactive_comments: 'on|# starts a comment in an interactive shell',
  lastpipe: 'run the last stage of a pipeline in the shell itself',
  lithist: 'keep the newlines of multi-line history entries',
  localvar_inherit: 'a new local starts as a copy of the variable that it hides',
  localvar_unset: "unset leaves a caller's local in place, without a value",
  login_shell: 'this is a login shell (read-only)',
  mailwarn: 'accepted, and has no effect',
  no_empty_cmd_completion: 'do not complete commands on an empty line',
  nocaseglob: 'globs ignore case',
  nocasematch: 'case, [[ ]] and ${x/a/b} ignore case',
  noexpand_translation: 'accepted, and has no effect',
  nullglob: 'upgrade|a glob that matches nothing expands to nothing',
  patsub_replacement: 'on|& in ${x/a/b} stands for the match',
  progcomp: 'on|enable programmable completion',
  progcomp_alias: 'complete an alias as the command that it stands for',
  promptvars: 'on|expand variables in prompts',
  restricted_shell: 'this is a restricted shell (read-only)',
  shift_verbose: 'shift reports a count that is too large',
  sourcepath: 'on|source searches PATH',
  varredir_close: 'close a {name}> descriptor when its command ends',
  xpg_echo: 'echo interprets backslashes',
} as const;

const oilsOptions = {
  autosuggest: 'on|suggest the rest of a line from history, files and completions',
  complete_from_man: 'on|Tab takes flags and descriptions from man pages',
  complete_installed: 'on|Tab asks bash-completion about a command that has no completion',
  complete_loosely: 'on|where no prefix matches, Tab tries other letter case, then substrings',
  did_you_mean: 'on|suggest a name for a command that is not found',
  history_list: 'on|Ctrl-R lists its matches',
  history_notes: 'on|record when and where each command ran, and its status',
  terminal_reports: 'on|tell the terminal the directory and where commands start and end',
  highlight: 'on|colour commands as they are typed',
  eval_unsafe_arith: "allow command substitution in a variable's value in arithmetic",
  ignore_flags_not_impl: 'unknown flags of declare are not an error',
  ignore_shopt_not_impl: 'accepted; every option of bash is known',
  no_fork_last: 'always fork for the last command of -c or a subshell',
  rewrite_extern: "on|do the work of sed, grep and their like in the shell's process",

  strict_arg_parse: 'strict|builtins reject extra arguments',
  strict_argv: 'strict|a command that expands to nothing is an error',
  strict_arith: 'strict|a string that is not a number is an error in arithmetic',
  strict_array: 'strict|arrays and strings are never confused',
  strict_control_flow: 'strict|misplaced break, continue and return are errors',
  strict_env_binding: 'strict|NAME=value must come before a command that can use it',
  strict_errexit: 'strict|reject code whose failures errexit would miss',
  strict_glob: 'strict|a malformed pattern is an error',
  strict_nameref: 'strict|a nameref must name a variable',
  strict_parse_equals: 'strict|a word that starts with = is an error',
  strict_parse_slice: 'strict|a slice needs an explicit length',
  strict_parse_utf8: 'source code must be valid UTF-8',
  strict_tilde: 'strict|an unknown ~user is an error',
  strict_word_eval: 'strict|bad UTF-8 and bad slices are errors',

  command_sub_errexit: 'upgrade|a failed command substitution fails its command',
  env_obj: 'upgrade|the environment is the ENV object',
  for_loop_frames: 'upgrade|each turn of a loop has its own variables',
  init_ysh_globals: 'upgrade|define ARGV',
  no_dash_glob: 'upgrade|globs skip names that start with a dash',
  no_xtrace_osh: 'upgrade|xtrace omits the lines that start with +',
  parse_at: 'upgrade|@list and @[expr] splice',
  parse_brace: 'upgrade|{ } delimits blocks',
  parse_bracket: 'upgrade|[ ] after a command is a lazy argument list',
  parse_equals: 'upgrade|name = value in a Hay block',
  parse_func: 'upgrade|func defines a function',
  parse_paren: 'upgrade|( ) holds an expression in if, while, for and case',
  parse_proc: 'upgrade|proc defines a procedure',
  parse_triple_quote: 'upgrade|triple quotes make multi-line strings',
  parse_ysh_expr_sub: 'upgrade|$[ ] holds an expression, not arithmetic',
  parse_ysh_string: "upgrade|r'', u'' and b'' are strings",
  process_sub_fail: 'upgrade|a failed process substitution fails its command',
  sigpipe_status_ok: 'upgrade|status 141 in a pipeline counts as success',
  simple_word_eval: 'upgrade|substitutions are never split or globbed',
  verbose_errexit: 'upgrade|say which command made errexit end the shell',
  verbose_warn: 'upgrade|accepted; warnings are always printed',
  xtrace_rich: 'upgrade|xtrace shows procs, processes and nesting',
  ysh_rewrite_extern: 'upgrade|use the builtin cat and rm, whatever PATH holds',

  no_exported: 'all|exported variables are not the environment; ENV is',
  no_init_globals: 'all|start without SHELLOPTS, BASHOPTS and BASH_VERSION',
  no_osh_builtins: 'all|alias, unalias, declare, local and readonly are errors',
  no_parse_backslash: 'all|an unknown backslash escape is an error',
  no_parse_backticks: 'all|backquotes are an error',
  no_parse_bare_word: 'all|case and for reject a lone unquoted word',
  no_parse_dbracket: 'all|[[ ]] is an error',
  no_parse_dollar: 'all|a literal $ must be quoted',
  no_parse_dparen: 'all|(( )) is an error',
  no_parse_ignored: 'all|syntax that would be ignored is an error',
  no_parse_osh: "all|accepted; $'...' stays valid, as an older spelling",
  no_parse_sh_arith: 'all|$(( )) is an error',
  no_parse_word_join: 'all|quoted strings may not be joined into one word',
  parse_at_all: 'all|a word that starts with @ must be a splice',
  simple_echo: 'all|echo takes no flags',
  simple_eval_builtin: 'all|eval takes exactly one argument',
  simple_test_builtin: 'all|test takes at most three arguments, and [ is an error',
  simple_trap_builtin: 'all|trap needs --add, --remove or --ignore',

  dynamic_scope: "on|a function sees its callers' locals",
  old_builtins: 'on|allow declare, pushd, getopts and the other builtins that YSH replaces',
  old_syntax: 'on|allow ( ), ${x%a}, ${a[@]} and $$',
  redefine_const: 'a const may be declared again',
  redefine_source: 'source-guard always succeeds',
  simple_trap: 'trap takes only the name of a function',

  _allow_command_sub: 'on|allow $( )',
  _allow_process_sub: 'on|allow <( ) and >( )',
  _no_debug_trap: 'accepted, and has no effect',
  _running_hay: 'accepted, and has no effect',
  _running_trap: 'accepted, and has no effect',
} as const;

export type OptionName = keyof (typeof setOptions & typeof bashOptions & typeof oilsOptions);
export type Options = Record<OptionName, boolean>;

/** `set` owns the first family, and `shopt` the other two. */
export type OptionFamily = 'set' | 'bash' | 'oils';

export interface OptionInfo {
  name: OptionName;
  family: OptionFamily;
  letter: string | null;
  initially: boolean;
  groups: string[];
  summary: string;
}

const groupsOfMark: Record<string, string[] | undefined> = {
  strict: ['strict:all', 'ysh:all'],
  upgrade: ['ysh:upgrade', 'ysh:all'],
  all: ['ysh:all'],
};

function describe(family: OptionFamily, rows: Record<string, string>): OptionInfo[] {
  return Object.entries(rows).map(([name, row]) => {
    const bar = row.indexOf('|');
    const marks = bar < 0 ? [] : row.slice(0, bar).split(' ');
    return {
      name: name as OptionName,
      family,
      letter: marks.find((mark) => mark.startsWith('-'))?.[1] ?? null,
      initially: marks.includes('on'),
      groups: marks.flatMap((mark) => groupsOfMark[mark] ?? []),
      summary: row.slice(bar + 1),
    };
  });
}

/** Every option, in the order in which bash lists its own. */
const allOptions = [
  ...describe('set', setOptions),
  ...describe('bash', bashOptions),
  ...describe('oils', oilsOptions),
];

export function listOptions(): readonly OptionInfo[] {
  return allOptions;
}

/** Older names, each the inverse of an option. */
export const inverseNames = new Map<string, OptionName>([
  ['dashglob', 'no_dash_glob'],
  ['xtrace_details', 'no_xtrace_osh'],
  ['parse_backslash', 'no_parse_backslash'],
  ['parse_backticks', 'no_parse_backticks'],
  ['parse_bare_word', 'no_parse_bare_word'],
  ['parse_dollar', 'no_parse_dollar'],
  ['parse_dbracket', 'no_parse_dbracket'],
  ['parse_dparen', 'no_parse_dparen'],
  ['parse_ignored', 'no_parse_ignored'],
  ['parse_sh_arith', 'no_parse_sh_arith'],
  ['parse_word_join', 'no_parse_word_join'],
]);

/** The members of a group such as `ysh:upgrade`, or of its older spelling `oil:upgrade`. */
export function optionGroup(name: string): OptionName[] {
  const group = name.replace(/^oil:/, 'ysh:');
  return listOptions().flatMap((option) => (option.groups.includes(group) ? [option.name] : []));
}

export function defaultOptions(): Options {
  const entries = listOptions().map((option) => [option.name, option.initially] as const);
  // Built in this way, all sets of options have one layout in V8; see build/snapshot.ts.
  return Object.assign({}, Object.fromEntries(entries) as Options);
}
