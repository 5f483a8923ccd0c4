import { expect, test } from 'vitest';
import { runShell, shellTest } from '../../support/shell.ts';

/** `started CODE` says whether CODE made a process, by the page faults of the shell's children. */
const started = `
  faults() { local fields; read -ra fields </proc/$$/stat; REPLY=\${fields[10]}; }
  started() { faults; local before=$REPLY; eval "$1" >>log 2>&1; faults; echo -n $((REPLY > before)); }
  printf 'a\\nb\\n' >file; exec </dev/null`;

async function starts(commands: string[], env: Record<string, string> = {}): Promise<string> {
  const code = `${started}; for command; do started "$command"; done`;
  return (await runShell({ code, args: ['osh', ...commands], env })).stdout;
}

test('common calls start no process, also in substitutions and pipelines', async () => {
  const commands = [
    'sed s/a/b/ file',
    'x=$(echo a | tr a b | grep b)',
    'mkdir -p d/e; cat <<<x >d/f; mv d/f d/g; rm -r d',
    'x=$(expr ab : "a\\(.\\)")',
    '/bin/cat file missing 2>/dev/null',
  ];
  expect(await starts(commands)).toBe('00000');
});

test('the real program runs whenever there is a doubt', async () => {
  const commands = [
    'cat missing',
    'grep -P a file',
    'cat /proc/self/stat',
    'LD_PRELOAD= cat file',
    'LC_ALL=en_US.UTF-8 sort file',
    'seq 100000',
    'cat file >/dev/full',
    'extern cat file',
    'trap : CHLD; cat file',
  ];
  expect(await starts(commands)).toBe('111111111');
});

test('the option and the variable turn the shortcut off', async () => {
  expect(await starts(['shopt -u rewrite_extern; sed p file'])).toBe('1');
  expect(await starts(['sed p file'], { OILS_REWRITE_EXTERN: '0' })).toBe('1');
});

test('a link to this executable stands in without the option', async () => {
  expect(
    await starts(['shopt -u rewrite_extern; ln -s "$OILS" sed', 'PATH=$PWD; sed p file']),
  ).toBe('10');
});

shellTest('a function, a stub on PATH and a missing program are honoured', {
  code: 'PATH=$PWD:$PATH cat; PATH=/none cat 2>/dev/null; echo $?; sed() { echo function; }; sed p',
  files: { cat: '#!/bin/sh\necho stub\n' },
  stdout: 'stub\n127\nfunction\n',
});

shellTest('hash and xtrace show the program', {
  code: 'exec 2>&1; set -x; dirname a/b; set +x; hash',
  stdout: /^\+ dirname a\/b\na\n\+ set \+x\nhits\tcommand\n +1\t\/.*bin\/dirname\n$/,
});

shellTest('after giving up, the program gets all of the input', {
  code: String.raw`printf 'a\n\0\nb\n' | grep -c .; printf 'a\nb\nc\n' >f; { head -n 1; read x; echo "[$x]"; cat; } <f`,
  stdout: '2\na\n[b]\nc\n',
});

shellTest('a reader that has gone ends only the command', {
  code: 'echo a >f; exec 3> >(:); wait $!; cat f >&3; echo $?; exec 4>&1 >&3; cat f; echo $? >&4',
  stdout: '141\n141\n',
});

shellTest('a stage streams while the stage before it runs on', {
  code: 'mkfifo back; { echo first; read x <back; echo "$x"; } | cat | { read y; echo "$y again" >back; cat; }',
  stdout: 'first again\n',
});

shellTest('a script that loops for ever can be ended', {
  code: 'echo a >f; sed ":a;ba" f & kill $!; wait $!; echo $?',
  stdout: '143\n',
});

shellTest('a file is not copied onto its own end', {
  code: 'echo a >f; cat f >>f; echo $?; cat f',
  stdout: '1\na\n',
  stderr: 'input file is output file',
});

shellTest('a subshell that has left the directory cannot lock the shell out of it', {
  code: 'mkdir d; cd d; (cd ..; x=$(chmod 0 d)); chmod 700 "$PWD"; [ . -ef "$PWD" ] && echo here',
  stdout: 'here\n',
});
