import { bashTest } from '../support/bash.ts';
import { shellTest } from '../support/shell.ts';

bashTest('parts are joined whole on either side of the length that is copied', {
  code: `
    for size in 0 1 12 13 236 237 254 255 256 257 5000; do
      printf -v part '%*s' $size ''
      part=\${part// /x} big=$((-(2 ** 53) + 1)) small=$((size - 3))
      text="<$part$big|\${part:1}|$small$part>"
      echo "\${#text} \${text//x}"
    done | sed -n '1p; 5p; 9p; $p'`,
  stdout: `23 <-9007199254740991||-3>
731 <-9007199254740991||233>
791 <-9007199254740991||253>
15024 <-9007199254740991||4997>
`,
});

bashTest('a key is the same however its string was put together', {
  code: `
    declare -A table
    for ((i = 0; i < 3000; i++)); do table[filler$i]=1; done
    for size in 3 4 5 63 64 65 256 257; do
      printf -v flat '%0*d' $size 7
      grown= around="....$flat...."
      for ((i = 0; i < size; i++)); do grown+=\${flat:i:1}; done
      table[$flat]=$size
      echo -n "\${table[$grown]},\${table[\${around:4:size}]},\${table[\${flat}0]-no} "
    done`,
  stdout: '3,3,no 4,4,no 5,5,no 63,63,no 64,64,no 65,65,no 256,256,no 257,257,no ',
});

shellTest('letter case and length heed a wide character wherever it stands', {
  shell: 'ysh',
  code: `
    for size in (0 ..< 300) {
      var before = join(['a' for _ in (0 ..< size)])
      var text = "\${before}é@z[{"
      assert [text.upper() === before.upper() ++ 'É@Z[{']
      assert [text.upper().lower() === text]
      assert [\${#text} ~== size + 5]
    }
    echo $['@az[\`AZ{'.upper()] $['@az[\`AZ{'.lower()]`,
  stdout: '@AZ[`AZ{ @az[`az{\n',
});
