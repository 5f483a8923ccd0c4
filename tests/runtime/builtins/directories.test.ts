import { bashTest } from '../../support/bash.ts';

bashTest('cd keeps symbolic links in the path unless told otherwise', {
  code: `
    mkdir -p real/inner
    ln -s real/inner link
    cd link; echo "\${PWD#~/}"
    cd -P ..; echo "\${PWD#~/}"
    cd - >/dev/null; echo "\${OLDPWD#~/}"
  `,
  stdout: 'link\nreal\nreal\n',
});

bashTest('cd announces a directory that it found through CDPATH', {
  code: `
    mkdir -p projects/app
    CDPATH=:projects
    found=$(cd app)
    echo "\${found#~/} [$(cd projects)]"
  `,
  stdout: 'projects/app []\n',
});

bashTest('pushd and popd rotate and trim the stack', {
  code: `
    mkdir a b
    pushd a
    pushd ../b
    pushd +2
    dirs -v
    popd +1
    echo "\${#DIRSTACK[@]}"
    popd; popd || echo empty
  `,
  stdout: '~/a ~\n~/b ~/a ~\n~ ~/b ~/a\n 0  ~\n 1  ~/b\n 2  ~/a\n~ ~/a\n2\n~/a\nempty\n',
});

bashTest('an inherited PWD keeps its spelling, except under --posix', {
  code: `
    mkdir -p real/inner
    ln -s real/inner link
    cd link
    PWD=$PWD/. $SH -c 'echo "\${PWD#~/}"; cd .; echo "\${PWD#~/}"'
    PWD=$PWD/. $SH --posix -c 'echo "\${PWD#~/}"'
    PWD=$PWD/../inner $SH -c 'path=$(pwd); echo "\${path#~/}"'
  `,
  stdout: 'link/.\nlink\nlink\nreal/inner\n',
});

bashTest('cd hands an unset PWD on to OLDPWD, and sets PWD even if OLDPWD is readonly', {
  code: `
    mkdir -p a/b/c
    cd a; unset PWD; cd b
    echo "\${OLDPWD-unset}"
    readonly OLDPWD
    cd c; echo "$? \${PWD#~/}"
  `,
  stdout: 'unset\n1 a/b/c\n',
});

bashTest('in POSIX mode cd reads .. only by its spelling, and pwd -P sets PWD', {
  code: `
    mkdir -p real/inner
    ln -s real/inner link
    (cd link/../inner; echo $?)
    set -o posix
    cd link/../inner; echo $?
    cd link; pwd -P >/dev/null; echo "\${PWD#~/}"
  `,
  stdout: '0\n1\nreal/inner\n',
});
