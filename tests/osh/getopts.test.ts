import { bashTest } from '../support/bash.ts';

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
