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
