import { filterTest } from '../../../support/jq.ts';

filterTest('paths read parts of a value', [
  ['{a: {"b c": [5, 6, 7]}} | .a."b c"[-1], .a["b c"][1:], .x.y', '7 [6,7] null'],
  ['"héllo" | .[1:3]', '"él"'],
  ['[1, {a: 2}] | [.[].a?], [..]', '[2] [[1,{"a":2}],1,{"a":2},2]'],
  ['3 | .name', 'error: Cannot index number with string ("name")'],
  ['true | .[]', 'error: Cannot iterate over boolean (true)'],
]);

filterTest('generators combine in the order that jq has', [
  ['(1, 2) * (10, 100)', '10 20 100 200'],
  ['{(("a", "b")): (1, 2)}', '{"a":1} {"a":2} {"b":1} {"b":2}'],
  ['"\\(1, 2)-\\(3, 4)"', '"1-3" "2-3" "1-4" "2-4"'],
  ['range(0, 1; 2, 3)', '0 1 0 1 2 1 1 2'],
  ['if (true, null) then "y" else "n" end', '"y" "n"'],
]);

filterTest('operators', [
  ['{a: {b: 1}} | . + {c: 2}, . * {a: {c: 2}}', '{"a":{"b":1},"c":2} {"a":{"b":1,"c":2}}'],
  ['[1, 2, 1] - [1], "a:b" / ":", "ab" * 2, -7 % 3', '[2] ["a","b"] "abab" -1'],
  ['(null, false, 0) // 9', '0'],
  ['[{}, [], "", 0, true, false, null] | sort', '[null,false,true,0,"",[],{}]'],
  ['{} + []', 'error: object ({}) and array ([]) cannot be added'],
  ['4 / 0', 'error: number (4) and number (0) cannot be divided because the divisor is zero'],
]);

filterTest('a literal keeps its digits until arithmetic is done', [
  ['1.50, 1e3, 12345678901234567890, -0.10', '1.50 1E+3 12345678901234567890 -0.10'],
  ['1.50 + 0, 1e17 + 0, 1e-5 + 0, 1e999 + 0', '1.5 1e+17 1e-05 1.7976931348623157e+308'],
  ['9007199254740993 > 9007199254740992', 'true'],
]);

filterTest('try catches only the errors of its body', [
  ['try (1, error("x"), 2) catch .', '1 "x"'],
  ['(try 1 catch "inner") | error("outer")', 'error: outer'],
  ['[(1, "a", 2) | (. + 1)?]', '[2,3]'],
  ['try error({code: 2}) catch .code', '2'],
]);

filterTest('a label ends the generators within it', [
  ['label $out | range(9) | if . == 2 then break $out end', '0 1'],
  ['first(1, error("unreached")), [limit(2; repeat(7))], [skip(1; 1, 2)]', '1 [7,7] [2]'],
  ['def each(f): f, f; label $a | each(label $b | 1, break $a), 2', '1'],
]);

filterTest('destructuring', [
  ['{id: 1, tags: [2]} as {$id, tags: [$tag, $none]} | [$id, $tag, $none]', '[1,2,null]'],
  ['([1], {v: 2}, 3) as [$v] ?// {$v} ?// $v | $v', '1 2 3'],
]);

filterTest('reduce and foreach', [
  ['reduce (1, 2, 3) as $n (0; . + $n)', '6'],
  ['foreach (1, 2) as $n (10, 20; . + $n; [$n, .])', '[1,11] [2,13] [1,21] [2,23]'],
  ['reduce (1, 2) as $n (0; empty)', 'null'],
]);

filterTest('functions take filters and values, and close over their scope', [
  ['def twice(f): f | f; 3 | twice(. * 2)', '12'],
  ['1 as $n | def get: $n; 2 as $n | get', '1'],
  ['def pair($a; $b): [$a, $b]; pair(1, 2; 3)', '[1,3] [2,3]'],
  ['def inner(f): .box | f; {box: {n: 1}} | inner(.n) += 1', '{"box":{"n":2}}'],
  [
    'def gather(f): if . == 0 then [f] else . as $n | . - 1 | gather(f, $n) end; 3 | gather(empty)',
    '[3,2,1]',
  ],
]);

filterTest('assignment', [
  ['.a[1].b = 1', '{"a":[null,{"b":1}]}'],
  ['{a: 1, b: 2} | .[] += .a', '{"a":2,"b":3}'],
  ['[1, 2, 3, 4] | (.[] | select(. > 2)) |= empty', '[1,2]'],
  ['{a: null} | .a //= 5', '{"a":5}'],
  ['[1, 2, 3] | .[:2] = [0], del(.[0, 2])', '[0,3] [2]'],
  ['[[1]] | (.. | arrays) |= . + [0]', '[[1,0],0]'],
  ['[5, 6, 7] | limit(2; .[]) = 0', '[0,0,7]'],
  ['1 | (. + 1) = 2', 'error: Invalid path expression with result 2'],
]);

filterTest('try catches a break on its way to the label', [
  ['label $out | (1, break $out, 2)?, 3', '1 3'],
  ['label $out | try break $out catch keys', '["__jq"]'],
  ['label $out | try (1, break $out) catch error, 2', '1'],
  ['def safely(f): try f catch "c"; label $out | safely(1, break $out), 2', '1 "c" 2'],
  ['label $out | def stop: break $out; 1, stop?, 2, stop, 3', '1 2'],
  ['label $out | (1, 2)? | ., break $out', '1'],
  ['label $a | (label $b | try break $a catch error), 2', ''],
]);
