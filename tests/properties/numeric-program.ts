// Random funcs of arithmetic, which become hot on some kinds of value and then meet others.
import fc from 'fast-check';
import { among, pick, several, t, type Text } from './text.ts';

const local = among('u v w');

const expression = fc.memo((depth): Text => {
  const leaf = fc.oneof(local, among('a b record.size'), among('0 1 3 (-2) 0.5 (-0.0) 1e300'));
  if (depth <= 1) return leaf;
  const inner = expression(depth - 1);
  return fc.oneof(
    leaf,
    t`(${inner} ${among('+ - * + - * /')} ${inner})`,
    t`(-${inner})`,
    t`((${leaf} * 4000000007 * 1${pick('', ' + 7')}) ${among('% &')} ${among('a 1000003 4294967295')})`,
    t`((${among('a b 2000000011')} * 2103515245${pick('', ' + 7')}) ${among('% &')} ${among('a 65536')})`,
    t`${among('abs abs float int sqrt exp log sin cos floor')}(${inner})`,
    t`${among('min max pow')}(${inner}, ${inner})`,
    t`(${inner} if ${inner} ${among('< >= is')} ${inner} else ${inner})`,
  );
});
const value = expression(3);

const simple = fc.oneof(
  t`setvar ${local} ${among('= += -= *=')} ${value}`,
  t`setvar u, v = v, ${value}`,
  t`call seen->append(${value})`,
  t`call seen->append("$${local}")`,
  t`call seen->append([${local} * item for item in ([1, 0.5])])`,
  t`call seen->append(${among('a b')} ${among('=== !==')} ${among("1 '4' null")})`,
);
const attempt = t`try { ${simple} }; call seen->append(_error.code)`;
const statement = fc.oneof(
  attempt,
  t`try { if (${value} < 1) { ${simple} } }`,
  t`for _ in (0 ..< 2) { var step = u * 1; ${attempt}; call seen->append(step) }`,
);

const usual = among('1 7 0.25 1.5');
const unusual = among("0 -3 2.5 '4' '0.5' 4294967296 9007199254740993 NAN INFINITY null [1]");
const record = among("{size:2} {size:0.5} {kind:1,size:3} {k:1,l:2,size:1.5} {size:'8',m:0} {}");

export const numericProgram = t`source $LIB_YSH/math.ysh
func work(a, b, record) {
var seen = []
var u = a * b
var v, w = a + 1, b
${several(statement, '\n', 5)}
return (seen ++ [u, v, w])
}
for _ in (0 ..< 700) { try { call work(${usual}, ${usual}, {size: 2}) } }
${several(t`try { pp test_ (work(${fc.oneof(usual, unusual)}, ${fc.oneof(usual, unusual)}, ${record})) }`, '\n', 8)}
`;
