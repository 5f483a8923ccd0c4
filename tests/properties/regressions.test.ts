// What the generated programs once found.
import { shellTest } from '../support/shell.ts';

shellTest('a negated break inverts the status of its loop', {
  code: 'for i in 1; do ! { true && break; }; done; echo $?',
  stdout: '1\n',
});

shellTest("a subshell's local leaves the caller's temporary binding alone", {
  code: 'f() { (local x=3); echo $x; }; x=4 f',
  stdout: '4\n',
});

shellTest('a function that exports a temporary binding makes it last', {
  code: 'f() { export x; }; x=1 f; echo $x',
  stdout: '1\n',
});

shellTest('a compound command whose redirect fails leaves PIPESTATUS alone', {
  code: 'true | (exit 3); { :; } 2>&- <missing; echo $? ${PIPESTATUS[*]}',
  stdout: '1 0 3\n',
});
