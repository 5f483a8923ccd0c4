import { bashTest } from '../support/bash.ts';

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
