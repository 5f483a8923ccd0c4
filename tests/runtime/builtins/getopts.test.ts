import { bashTest } from '../../support/bash.ts';

bashTest('a local OPTIND leaves the place of the caller alone', {
  code: `
    inner() { local OPTIND; getopts x letter -x; }
    while getopts abc option -abc; do
      inner
      echo "$option"
    done
  `,
  stdout: 'a\nb\nc\n',
});

bashTest('getopts takes clusters, attached arguments and --', {
  code: `
    set -- -vq -ofile -o other -- -x
    while getopts vqo: option; do echo "$option \${OPTARG-none} $OPTIND"; done
    shift $((OPTIND - 1))
    echo "$@"
  `,
  stdout: 'v none 1\nq none 2\no file 3\no other 5\n-x\n',
});

bashTest('a leading colon makes getopts report faults through its variables', {
  code: `
    while getopts :a: option -z -a; do echo "$option $OPTARG"; done
    OPTIND=1
    getopts a: option -a 2>/dev/null
    echo "$option \${OPTARG-unset}"
  `,
  stdout: '? z\n: a\n? unset\n',
});

bashTest('getopts goes on if OPTIND is readonly', {
  code: `
    readonly OPTIND; getopts v name -v; echo "$? $name"
  `,
  stdout: '0 v\n',
});
