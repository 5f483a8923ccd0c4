import { utilityTest } from '../../support/utilities.ts';

const files = { fruit: 'pear 10\napple 9\nfig 10\napple 9\n', open: 'a\nb' };

utilityTest('flags may be grouped, abbreviated and late, and an unknown one is refused by name', {
  code: 'grep fig fruit -nb --with-f; cut --frob; sort -rY',
  files,
  stdout: 'fruit:3:16:fig 10\n',
  stderr: /^cut: unrecognized option '--frob'\n.*\nsort: invalid option -- 'Y'\n/,
  status: 2,
});

utilityTest('every applet has help', {
  code: 'for path in "$PATH"/*; do case ${path##*/} in sh | test) ;; *) [[ $("$path" --help) == "Usage: ${path##*/}"* ]] || echo "$path" ;; esac; done',
  stdout: '',
});

utilityTest('sed has ranges, the hold space, branches and changes of case', {
  code: String.raw`sed -n '/apple/,+1{=;h}; $G; $p' fruit; sed -E ':a; s/([0-9])([0-9]{3})\b/\1,\2/; ta; s/\w+/\u&/' <<<'sum 1234567'; sed '1i top
$s/b/B/' open`,
  files,
  stdout: '2\n3\n4\napple 9\napple 9\nSum 1,234,567\ntop\na\nB',
});

utilityTest('sed says where a script is wrong', {
  code: "sed -e p -e 's/a/b/q' fruit",
  files,
  stdout: '',
  stderr: "sed: script line 2, char 7: unknown option to 's'\n",
  status: 1,
});

utilityTest('grep prints context, parts and names, and knows a binary file', {
  code: String.raw`grep -A1 -n pear fruit; grep -ow '[a-z]\{3\}' fruit; grep -rl --include='f*' 9; printf 'a\0' | grep a`,
  files,
  stdout: '1:pear 10\n2-apple 9\nfig\nfruit\n',
  stderr: 'grep: (standard input): binary file matches\n',
});

utilityTest('long inputs give the same answers as short ones', {
  code: String.raw`seq 30000 >n; grep -cE '^(1|2)+0$' n; sed 's/[0-4][0-4]*/x/g' n | grep -c '^x$'; sed 's/.*\(..\)/\1/' n | sort -u | wc -l
    sort -r n | sort -c 2>/dev/null || sort n | sort -c; sort -r n | sort -n | cmp - n; tr -d 0 <n | tr -s '\n1' ' 1' | wc -w; tail -n 2 n; head -n -29999 n`,
  stdout: '30\n1875\n109\n30000\n29999\n30000\n1\n',
});

utilityTest('sort has keys and versions, and may write over its input', {
  code: 'sort -k2,2nr -k1 -u -o fruit fruit; cat fruit; printf "%s\\n" 1.10 1.9 1.9~rc | sort -V',
  files,
  stdout: 'fig 10\npear 10\napple 9\n1.9~rc\n1.9\n1.10\n',
});

utilityTest('the small filters', {
  code: String.raw`sort fruit | uniq -dc; cut -d' ' -f2 --complement fruit | tee copy | head -c 5; wc fruit copy; cat -A open; seq -w -s, 0.5 4.5 10; expr 2 '*' \( 3 + 4 \); basename /a/b.c .c; dirname a//b/`,
  files,
  stdout:
    '      2 apple 9\npear\n 4  8 31 fruit\n 4  4 21 copy\n 8 12 52 total\na$\nb00.5,05.0,09.5\n14\nb\na\n',
});

utilityTest('any bytes pass through', {
  code: String.raw`printf '\xef\xbb\xbfa\xff\0\r\n' >in; sed s/x/y/ in | tr x y | cut -b 1- | sort | uniq | grep -a a | tail -n 1 | cmp - in && echo same`,
  stdout: 'same\n',
});

utilityTest('a filter passes each line on before it waits for the next', {
  code: 'echo go >log; sleep 20 & pid=$!; tail -f --pid $pid log | sed s/go/went/ | grep went | { read -r line; echo "$line"; kill $pid; } & wait 2>/dev/null',
  stdout: 'went\n',
});
