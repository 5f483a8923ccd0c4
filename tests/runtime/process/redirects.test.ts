import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { bashTest } from '../../support/bash.ts';
import { runShell } from '../../support/shell.ts';

bashTest('redirects apply from left to right and are undone', {
  code: 'f() { echo out; echo err >&2; }; f 2>&1 >/dev/null; f >a 2>&1; f &>>a; cat a; f |& tr a-z A-Z; { f 3>&1 1>&2 2>&3; } 2>/dev/null',
  stdout: 'err\nout\nerr\nout\nerr\nOUT\nERR\nerr\n',
});

bashTest('exec keeps descriptors', {
  code: 'exec 3>f 4<f; echo one >&3; read -r l <&4; echo $l; exec 5>&3-; echo no >&3; echo $?; exec 10>g; { echo in >&10; } >/dev/null; cat g',
  stdout: 'one\n1\nin\n',
});

bashTest('a descriptor can be allocated by name', {
  code: 'exec {fd}>f; echo $fd; echo hi >&$fd; exec {fd}>&-; cat f; : {k}<f; read -u $k l; echo $l',
  stdout: '10\nhi\nhi\n',
});

bashTest('noclobber protects regular files', {
  code: 'set -C; echo a >f; echo b >f; echo $?; echo c >|f; echo d >/dev/null; cat f',
  stdout: '1\nc\n',
});

bashTest('a failed redirect fails only its command', {
  code: "echo no >/no/f; echo $?; x='a b'; echo no >$x; echo $?; { echo no; } <missing; echo $?; v=1 >/no/f; echo $v",
  stdout: '1\n1\n1\n1\n',
});

bashTest('read leaves the rest of a file for the next reader', {
  code: 'seq 5 >f; { read a; head -n 1; read b; (read c); read d; } <f; echo $a $b $d; echo abcd >g; exec 3<>g; read -n 2 <&3; printf X >&3; cat g',
  stdout: '2\n1 3 5\nabXd\n',
});

bashTest('a large here-document does not block', {
  code: 'x=$(printf \'%0100000d\' 0); cat <<<"$x" | wc -c',
  stdout: '100001\n',
});

bashTest('a write error fails the builtin', {
  code: 'echo x >/dev/full; echo $?; printf x >&-; echo $?',
  stdout: '1\n1\n',
});

bashTest("the shell's own descriptors are hidden from programs", {
  // Whatever started the tests may have left descriptors open, so only new ones count.
  code: `
    list() { ls /proc/self/fd; }
    list >inherited
    list >redirected 2>/dev/null </dev/null
    list >opened 77</dev/null
    echo "[$(comm -3 inherited redirected)] [$(comm -13 inherited opened)]"
  `,
  stdout: '[] [77]\n',
});

bashTest("a program's redirects are expanded for it alone", {
  code: 'set -u; cat <<<"$missing" 2>/dev/null; echo still here',
  stdout: 'still here\n',
});

bashTest('an expansion that fails in a redirect of a builtin drops the line', {
  code: `
    echo >$((1 / 0)); echo skipped
    /bin/echo >$((1 / 0)); echo 'a program only fails'
  `,
  stdout: 'a program only fails\n',
});

bashTest('a named descriptor of a program does not outlast it', {
  code: `
    /bin/true {fd}>file
    echo "[$fd]"
    : {fd}>file
    echo "[$fd]"
  `,
  stdout: '[]\n[10]\n',
});

bashTest('moving a descriptor to a free number closes it for good', {
  code: `
    exec 5>file
    : 6>&5-
    echo text >&5 || echo closed
  `,
  stdout: 'closed\n',
});

bashTest('a coprocess gets the descriptors that bash gives it', {
  code: `
    coproc cat
    echo "\${COPROC[@]}"
  `,
  stdout: '63 60\n',
});

bashTest('|& joins stderr after the redirects of its stage', {
  code: `
    { echo text >&2 |& tr a-z A-Z; } 2>&1
  `,
  stdout: 'text\n',
});

bashTest('an error that the script captures is one line', {
  code: `
    { missing-command; } 2>&1 | wc -l
    (: "\${unset?}") 2>&1 | wc -l
    eval 'if true' 2>&1 | grep -c 'syntax error'
  `,
  stdout: '1\n1\n1\n',
});

test('/dev/tcp connects to a port, and says when it cannot', async () => {
  const server = createServer((socket) => socket.on('data', (data) => socket.end(`got ${data}`)));
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const path = `/dev/tcp/127.0.0.1/${(server.address() as AddressInfo).port}`;
  const code = `exec 3<>${path} && echo ping >&3 && cat <&3`;
  expect(await runShell({ code })).toEqual({ stdout: 'got ping\n', stderr: '', status: 0 });

  await once(server.close(), 'close');
  const refused = await runShell({ code });
  expect(refused).toMatchObject({ stdout: '', status: 1 });
  expect(refused.stderr).toContain('Connection refused');
});

bashTest('command -v, alias and compgen succeed with their output closed', {
  code: `
    alias short=long
    for query in 'command -v ls' 'alias short' 'compgen -v HOME' 'type ls'; do
      $query >&- 2>&-; echo $?
    done
  `,
  stdout: '0\n0\n0\n1\n',
});
