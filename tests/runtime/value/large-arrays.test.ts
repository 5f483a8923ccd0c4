import { bashTest } from '../../support/bash.ts';

bashTest('an array with wide gaps keeps its order, however it is filled and emptied', {
  code: `
x=1
for ((i = 0; i < 6000; i++)); do
  x=$((x * 48271 % 2147483647)) at=$((x / 4 % 3000 * 100000))
  if ((x % 4)); then a[at]=$i; else unset 'a[at]'; fi
done
(unset 'a[-1]'; a+=(last); echo "\${a[@]: -1}")
echo "\${#a[@]} \${a[-1]} \${a[*]:150000000:3}"
echo "\${!a[@]}" "\${a[@]}" | cksum
for at in "\${!a[@]}"; do unset 'a[at]'; done
a+=(again)
declare -p a
`,
  stdout: 'last\n1953 4358 5767 4157 5687\n3063131600 28448\ndeclare -a a=([0]="again")\n',
});

bashTest('an associative array lists its keys as bash does after growing and shrinking', {
  code: `
declare -A m
x=1
for ((i = 0; i < 16000; i++)); do
  x=$((x * 48271 % 2147483647)) key=k$((x / 8 % 30000))
  if ((x % 8)); then m[$key]=$i; else unset 'm[$key]'; fi
done
(m[only here]=1)
echo "\${#m[@]}"
echo "\${!m[@]}" "\${m[@]}" | cksum
for key in "\${!m[@]}"; do [[ $key == *7777 || $key == k1?00 ]] || unset 'm[$key]'; done
m[new]=1
echo "\${!m[@]}"
`,
  stdout: '10839\n2637127957 130247\nk1800 new k27777 k1000 k1500\n',
});
