import { filterTest } from '../../../support/jq.ts';

filterTest('arrays and objects', [
  [
    '{b: 1, a: 2} | keys, to_entries, with_entries(.value += 1), map_values(empty)',
    '["a","b"] [{"key":"b","value":1},{"key":"a","value":2}] {"b":2,"a":3} {}',
  ],
  [
    '[{k: 2}, {k: 1, x: 0}, {k: 1}] | sort_by(.k), group_by(.k), unique_by(.k), min_by(.k)',
    '[{"k":1,"x":0},{"k":1},{"k":2}] [[{"k":1,"x":0},{"k":1}],[{"k":2}]] [{"k":1,"x":0},{"k":2}] {"k":1,"x":0}',
  ],
  [
    '[1, [2, [3]]] | flatten(1), [paths(numbers)], walk(numbers += 1)',
    '[1,2,[3]] [[0],[1,0],[1,1,0]] [2,[3,[4]]]',
  ],
  [
    '{a: [1], b: 2} | pick(.a[0]), contains({a: []}), [tostream], fromstream(tostream)',
    '{"a":[1]} true [[["a",0],1],[["a",0]],[["b"],2],[["b"]]] {"a":[1],"b":2}',
  ],
  ['[[1, 2], [3]] | transpose, [combinations]', '[[1,3],[2,null]] [[1,3],[2,3]]'],
  ['[{id: 4}] | INDEX(.id), (4 | IN(3, 4))', '{"4":{"id":4}} true'],
]);

filterTest('strings count characters', [
  [
    '"añb€" | length, utf8bytelength, explode, index("b"), ascii_upcase',
    '4 7 [97,241,98,8364] 2 "AñB€"',
  ],
  ['" a\\u3000" | trim', '"a"'],
  ['[1, null, "x"] | join("/")', '"1//x"'],
  ['"v1.json" | ltrimstr("v") | rtrimstr(".json") | tonumber', '1'],
  [
    '"[1,]" | fromjson',
    "error: Expected another array element at line 1, column 4 (while parsing '[1,]')",
  ],
]);

filterTest('formats', [
  [
    '["a,\\"b", 1, null] | @csv, @tsv, @sh',
    '"\\"a,\\"\\"b\\",1," "a,\\"b\\t1\\t" "\'a,\\"b\' 1 null"',
  ],
  [
    '"é <&>" | @html, @uri, (@uri | @urid), @base64, (@base64 | @base64d)',
    '"é &lt;&amp;&gt;" "%C3%A9%20%3C%26%3E" "é <&>" "w6kgPCY+" "é <&>"',
  ],
  ['@uri "q=\\("a b")&n=1"', '"q=a%20b&n=1"'],
]);

filterTest('regular expressions', [
  [
    '"ñ ab12" | match("(?<word>[a-z]+)(x)?")',
    '{"offset":2,"length":2,"string":"ab","captures":[{"offset":2,"length":2,"string":"ab","name":"word"},{"offset":-1,"string":null,"length":0,"name":null}]}',
  ],
  [
    '"A1 b22" | [scan("\\\\d+")], gsub("(?<c>[a-z])"; .c + .c; "i"), [splits(" +")]',
    '["1","22"] "AA1 bb22" ["A1","b22"]',
  ],
  ['"é" | test("^\\\\w$"), test("[[:upper:]]"), test("(?i)É")', 'true false true'],
  ['"a\\nb\\n" | test("b$"), test("^b"), test("(?m)^b"), test("a.b"; "p")', 'true false true true'],
  ['"aab" | test("a++a"), capture("(?>a+)(?<rest> . ) # one"; "x")', 'false {"rest":"b"}'],
  ['"z" | capture("(?<maybe>y*)?")', '{"maybe":""}'],
  ['"a" | test("(a")', 'error: Regex failure: end pattern with unmatched parenthesis'],
]);

filterTest('dates', [
  [
    '86400.5 | gmtime, localtime, todate, strflocaltime("%H %Z")',
    '[1970,0,2,0,0,0.5,5,1] [1970,0,1,19,0,0.5,4,0] "1970-01-02T00:00:00Z" "19 EST"',
  ],
  ['"2024-02-29T12:00:00Z" | fromdate', '1709208000'],
  ['"3 Feb 2001" | strptime("%d %b %Y") | ., mktime', '[2001,1,3,0,0,0,6,33] 981158400'],
  ['"soon" | fromdate', 'error: date "soon" does not match format "%Y-%m-%dT%H:%M:%SZ"'],
]);

filterTest('mathematics', [
  [
    'pow(2; 10), (5 | tgamma), (-2.5 | round), (10 | frexp), fma(2; 3; 4)',
    '1024 24 -3 [0.625,4] 10',
  ],
  ['nan | isnan, ., (. < .)', 'true null true'],
]);

filterTest('the environment', [['$ENV.PLACE, env.MISSING', '"here" null']]);

filterTest('regular expressions with \\K, \\G and \\g', [
  [String.raw`"k=év k=w" | gsub("k=\\K\\w+"; "_"), match("é\\Kv").offset`, '"k=_ k=_" 3'],
  [String.raw`"  a b" | gsub("\\G "; "."), [scan("\\G |b")]`, '"..a b" [" "," ","b"]'],
  [String.raw`"10-25" | capture("(?<n>\\d+)-\\g<n>")`, '{"n":"25"}'],
  [String.raw`"ab" | test("^\\g<+1>(.)$"), test("^(.)\\g<-1>$")`, 'true true'],
  [String.raw`"x[a[b]][" | match("\\[(?:\\w|\\g<0>)*\\]").string`, '"[a[b]]"'],
  [String.raw`"abba", "abab" | test("^(?<p>(.)\\g<p>\\2|)$")`, 'true false'],
  [String.raw`"a" | test("\\g<n>")`, 'error: Regex failure: undefined name <n> reference'],
  [
    String.raw`"<" * 200 + ">" * 200 | test("^(<\\g<1>?>)$")`,
    'error: Regex failure: the recursion is too deep',
  ],
]);

filterTest('many items are sorted and grouped as few are', [
  ['[range(100)] | sort_by("\\(. % 3 + 9)", -(. / 10 | floor))[:4]', '[91,94,97,82]'],
  ['[range(50), nan, null] | sort[:3], (map([.]) | sort[-1])', '[null,null,0] [49]'],
  ['[range(100)] | group_by(. % 3 | tostring) | map(.[:2])', '[[0,3],[1,4],[2,5]]'],
  ['[range(100) | "\\(11 - . % 3)"] | unique', '["10","11","9"]'],
]);

filterTest('objects in a row may differ in their keys', [
  [
    String.raw`"[{\"a\":1,\"b\":2,\"c\":3},{\"a\":1},{\"a\":{\"a\":0,\"z\":[]},\"b\":2,\"a\":3,\"c\":4}]" | fromjson`,
    '[{"a":1,"b":2,"c":3},{"a":1},{"a":3,"b":2,"c":4}]',
  ],
]);
