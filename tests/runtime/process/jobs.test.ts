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

bashTest('a job keeps the input if it redirects it, or is a pipeline', {
  code: `
    for job in 'cat' 'cat <&0' '{ cat; } <&0' 'cat | cat'; do
      echo "$job: [$(echo data | $SH -c "$job & wait")]"
    done
  `,
  stdout: 'cat: []\ncat <&0: [data]\n{ cat; } <&0: [data]\ncat | cat: [data]\n',
});

bashTest('a job has the input of a compound command, but not that of a call', {
  code: `
    start() { cat & wait; }
    start <<<call
    { start; } <<<group
    echo pipe | start
  `,
  stdout: 'group\npipe\n',
});

bashTest('the status of a job is not negated', {
  code: `
    ! (exit 3) & wait $!; echo $?
  `,
  stdout: '3\n',
});

bashTest('bg sets $!, and POSIX mode names the signal that stopped a job', {
  code: `
    set -m -o posix
    sh -c 'kill -STOP $$; exit 5'
    jobs | cut -c 1-22
    bg >out; cut -c 1-6 out
    wait $!; echo $?
  `,
  stdout: '[1]+  Stopped(SIGSTOP)\n[1] sh\n5\n',
});

bashTest('jobs -l gives each process of a pipeline a line', {
  code: `
    sleep 30 | sleep 40 &
    jobs -pl | tr -s '0-9 ' _
    kill %1
  `,
  stdout: '[_]+_Running_sleep_\n_|_sleep_&\n',
});

bashTest('a coprocess whose variables are readonly is still a job', {
  code: `
    readonly worker worker_PID
    coproc worker { exit 3; }
    wait $!; echo $?
    declare -p worker_PID || echo gone
  `,
  stdout: '3\ngone\n',
});

bashTest('$! is the program itself, whatever traps the job inherits', {
  code: `
    set -ET
    trap : ERR DEBUG RETURN
    sh -c 'echo $$' >pid & wait
    echo $(($(<pid) == $!))
    : | sh -c 'echo $$' >pid & wait
    echo $(($(<pid) == $!))
  `,
  stdout: '1\n1\n',
});

bashTest('a function that runs as a job lets go of the descriptors that it redirects', {
  code: `
    mkfifo gate
    serve() { read -r <gate; :; }
    echo "[$(serve >/dev/null 2>&1 &)]"
    echo >gate
  `,
  stdout: '[]\n',
});

bashTest('jobs leaves out a job that a signal ended, but wait still knows it', {
  code: `
    sleep 30 & kill $!
    while kill -0 $! 2>/dev/null; do sleep 0.05; done
    sleep 0.05
    jobs
    wait $!; echo $?
  `,
  stdout: '143\n',
});

bashTest('the last program of a coprocess in parentheses is the coprocess', {
  code: `
    coproc named (:; sh -c 'echo $$; read -r line')
    read -r -u "\${named[0]}" pid
    [[ $pid == "$named_PID" ]] && echo same
  `,
  stdout: 'same\n',
});
