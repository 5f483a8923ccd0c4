import { bashTest } from '../../support/bash.ts';
import { shellTest } from '../../support/shell.ts';

bashTest('kill and wait take job specs', {
  code: `
    sleep 30 &
    sleep 40 &
    kill %?30 %+
    wait %1; echo $?
  `,
  stdout: '143\n',
});

bashTest('a coprocess answers through its two descriptors', {
  code: `
    coproc shout { read -r line; echo "\${line^^}"; read -r; }
    echo quiet >&"\${shout[1]}"
    read -r answer <&"\${shout[0]}"
    echo "$answer"
    coproc second { read -r; }
    echo "\${second[@]}"
  `,
  stdout: 'QUIET\n62 58\n',
});

shellTest('wait -n gives each status once, in the order in which the jobs ended', {
  code: `
    (exit 1) &
    (sleep 0.4; exit 2) &
    wait -n; echo $?
    wait -n -p finished; echo "$? $((finished == $!))"
    wait -n; echo $?
  `,
  stdout: '1\n2 1\n127\n',
});
