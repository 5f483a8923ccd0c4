import { bashTest } from '../../support/bash.ts';

bashTest('mapfile skips, limits and places its lines', {
  code: `
    list=(kept)
    mapfile -t -s 1 -n 2 -O 1 list < <(seq 5)
    declare -p list
  `,
  stdout: 'declare -a list=([0]="kept" [1]="2" [2]="3")\n',
});

bashTest('mapfile takes another delimiter, and calls back', {
  code: `
    report() { echo "at $1: $2"; }
    printf 'a\\0b\\0c\\0d' >records
    mapfile -d '' -C report -c 2 <records
    echo "\${#MAPFILE[@]}"
  `,
  stdout: 'at 1: b\nat 3: d\n4\n',
});

bashTest('a callback stops mapfile by closing its input', {
  code: `
    stop() { exec <&-; }
    mapfile -t -C stop -c 2 list < <(seq 9) 2>&1
    echo $? "\${list[@]}"
  `,
  stdout: '0 1 2\n',
});
