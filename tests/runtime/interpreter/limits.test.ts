import { bashTest } from '../../support/bash.ts';

bashTest('ulimit gives a large limit back exactly', {
  code: `
    ulimit -f 123456789
    ulimit -f
  `,
  stdout: '123456789\n',
});

bashTest('ulimit sets the soft and the hard limit apart', {
  code: `
    ulimit -n 200
    ulimit -Sn 100
    echo "$(ulimit -Sn) $(ulimit -Hn)"
    ulimit -Sn hard
    ulimit -n
    ulimit -Sn 300 || echo 'above the hard limit'
  `,
  stdout: '100 200\n200\nabove the hard limit\n',
});

bashTest('a limit binds the programs that the shell starts', {
  code: `
    (ulimit -f 1; head -c 5000 /dev/zero >big)
    wc -c <big
    (ulimit -v 900000; sh -c 'ulimit -v')
  `,
  stdout: '1024\n900000\n',
});

bashTest('umask takes octal and symbolic modes', {
  code: `
    umask 027
    umask -S
    umask g+w,o=r
    umask -p
    umask u=q || umask
    : >file
    stat -c %a file
  `,
  stdout: 'u=rwx,g=rx,o=\numask 0003\n0003\n664\n',
});
