import { bashTest } from '../../support/bash.ts';
import { shellTest } from '../../support/shell.ts';

shellTest("called as bash, the shell words its errors in bash's way", {
  shell: 'bash',
  code: `printf '%s\\n' nowhere 'export 1=' ': >&$((6 + 1))' 'if :' >s; "$OILS" bash s 2>&1`,
  stdout: [
    's: line 1: nowhere: command not found',
    "s: line 2: export: `1=': not a valid identifier",
    's: line 3: $((6 + 1)): Bad file descriptor',
    's: line 5: syntax error: unexpected end of file\n',
  ].join('\n'),
  status: 2,
});

shellTest("bash's wording leaves the quotes in a script's own text alone", {
  shell: 'bash',
  files: { s: `"a 'b' c"\ncd "'d' e"\n: \${x?"set it to 'on'"}\n` },
  code: '"$OILS" bash s 2>&1 | cut -d : -f 3-',
  stdout:
    " a 'b' c: command not found\n cd: 'd' e: No such file or directory\n x: set it to 'on'\n",
});

shellTest("bash's wording keeps text that looks like one of the shell's messages", {
  shell: 'bash',
  files: {
    s: `export "a 'b' c"\nshift "1 'd' e"\n'syntax error: unexpected end of input'\nfor x in a; "'f'"\n`,
  },
  code: '"$OILS" bash s 2>&1 | cut -d : -f 3-',
  stdout: [
    " export: `a 'b' c': not a valid identifier",
    " shift: 1 'd' e: numeric argument required",
    ' syntax error: unexpected end of input: command not found',
    " syntax error near unexpected token `\"'f'\"'",
    " `for x in a; \"'f'\"'\n",
  ].join('\n'),
});

/** Each script has one fault, which other programs know by the words of bash's message. */
const faults = {
  'PATH=; nowhere': 'nowhere: No such file or directory',
  'mkdir d; command_not_found_handle() { :; }; unset PATH; d': 'd: Is a directory',
  '. ./missing': './missing: No such file or directory',
  ': ${1:?give a name}': '1: give a name',
  'set -u; : $1': '$1: unbound variable',
  'set -u; : ${#list[@]}': 'list: unbound variable',
  ': $((1.5))': '1.5: syntax error: invalid arithmetic operator (error token is ".5")',
  ': $((2 *))': '2 *: syntax error: operand expected (error token is "*")',
  'shopt -s unknown': 'shopt: unknown: invalid shell option name',
  'read 1x': "read: `1x': not a valid identifier",
  'printf -v 1x a': "printf: `1x': not a valid identifier",
  'printf %y': "printf: `y': invalid format character",
  break: "break: only meaningful in a `for', `while', or `until' loop",
  ':; fi': "syntax error near unexpected token `fi'\ns: line 1: `:; fi'",
  ': <<END': "warning: here-document at line 1 delimited by end-of-file (wanted `END')",
};

for (const [script, message] of Object.entries(faults)) {
  bashTest(`called as bash, the shell has bash's message for ${script}`, {
    files: { s: `${script}\n` },
    code: '(exec -a bash /proc/self/exe s) 2>&1 | cat',
    stdout: `s: line 1: ${message}\n`,
  });
}
