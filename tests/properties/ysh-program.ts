// Random YSH programs. Many of their statements fail, and must fail alike on both tiers.
import fc from 'fast-check';
import { among, pick, several, t, type Text } from './text.ts';

const variable = among('i j x');
const number = among('0 1 2 3 7 (-1) (-5) 0.5 2.0 2147483647 4294967296 9007199254740991');

const expression = fc.memo((depth): Text => {
  const other = among(`null true 'a' '12' "n$i" s L[0] L[-1] L[i] D.k D['n'] len(L) len(s)`);
  const leaf = fc.oneof(number, number, variable, variable, other);
  if (depth <= 1) return leaf;
  const inner = expression(depth - 1);
  return fc.oneof(
    leaf,
    t`(${inner} ${among('+ - * + - / // % & | ^')} ${inner})`,
    t`(${inner} ${among('< <= > >= === !== ~== and or')} ${inner})`,
    t`(${inner} ${among('** << >>')} ${among('0 2 33 62')})`,
    t`(${pick('-', '~', 'not ')}${inner})`,
    t`(${inner} if ${inner} else ${inner})`,
    t`${among('int float bool twice')}(${inner})`,
    t`(${inner} in D)`,
    t`len([${inner} for i in (L[:2]) if ${inner}])`,
    t`scaled(${inner}${pick('', ', by = 3', ', 1, by = j', ', other = 1')})`,
    t`Box.${among('plus field')}(${inner})`,
    t`[${inner}, ${inner}][${among('0 -1 i')}]`,
  );
});
const value = expression(3);

/** These are words, as the shell spells them. */
const word = pick(
  '$i',
  '$j',
  '$s',
  '${s#?}',
  '${s%%[0-9]*}',
  '${s#*1}',
  '${s/a/7}',
  '${s:1:2}',
  '${#s}',
  '${no:-$x}',
  '"${s:+$i }"',
  '$[D.k]',
  '07',
);

function statement(depth: number, inLoop: boolean, inFunc: boolean): Text {
  const simple = fc.oneof(
    t`setvar ${fc.oneof(variable, among('L[0] D.k D.n'))} ${among('= = += -= *=')} ${value}`,
    t`setvar i, j = j, ${value}`,
    t`setvar s = (s ++ str(${value}))[-9:]`,
    t`call L->append(${value})`,
    t`echo $[${value}]`,
    t`demand (${value})`,
    t`append ${word} (L)`,
    t`${pick('', '! ')}test ${word} ${among('-lt -eq -ge = !=')} ${word} ${among('&& ||')} echo ${word}`,
    t`${pick('', 'IFS=1 ')}read -r s x <<< ${word}`,
    t`call D->${pick("inc('n')", "erase('k')", "append('more', i)")}`,
    t`call Box->put(${value})`,
    ...(inLoop ? [t`if (${value}) { ${among('break continue')} }`] : []),
    ...(inFunc ? [t`if (${value}) { return (${value}) }`] : [t`setvar x = f(${value}, j)`]),
  );
  if (depth === 0) return simple;
  const block = (looping: boolean) => several(statement(depth - 1, looping, inFunc), '\n', 3);
  const [body, loop, k] = [block(inLoop), block(true), `k${depth}`];
  return fc.oneof(
    { arbitrary: simple, weight: 4 },
    t`if (${value}) {\n${body}\n} else {\n${body}\n}`,
    t`for ${k} in (${pick('0 ..< 3', '1 ..= 2', 'L[:2]', 'keys(D)')}) {\n${loop}\necho $${k}\n}`,
    t`setvar ${k}n = 0\nwhile (${k}n < 3) {\nsetvar ${k}n += 1\n${loop}\n}`,
    t`case (${value}) {\n(1 | 2) {\n${body}\n}\n(else) {\n${body}\n}\n}`,
    t`case ${word} in\n${among('1 a* *[2-5] *b*')}|'') ${body}\n;;\n${among('* ? -*')}) ${body}\n;;\nesac`,
    t`echo $(${several(statement(depth - 1, false, inFunc), '\n', 3)}\njson write ([i, s, L, D], space=0))`,
    t`try {\n${block(false)}\n}\necho $[_error.code]`,
    t`${among('once again')} {\n${several(statement(depth - 1, false, inFunc), '\n', 3)}\n}`,
  );
}

const locals = `var x, s, L, D, k1n, k2n = 0, 'ab', [1, 2], {k: 3, n: 0}, 0, 0`;

export const yshProgram = t`func twice(v) { return (v + v) }
func scaled(v, extra = 0; by = 2) { return (v * by + extra) }
func plus(self, v) { return (self.held + v) }
func put(self, v) { setvar self.held = v }
var Box = Obj.new({held: 1, field: twice}, Obj.new({plus, 'M/put': put}, null))
proc demand (; v) { if (not v) { error 'not met' } }
proc once (; ; ; body) { call io->eval(body) }
proc again (; ; ; body) {
  for turn in (1 ..= 2) { try { call io->eval(body) }; if failed { echo $[_error.code] } }
}
func f(i, j) {
${locals}
${several(statement(2, false, true), '\n', 3)}
return (x)
}
var i, j = 1, 2
${locals}
${several(t`try {\n${statement(2, false, false)}\n}\npp test_ ([_error, i, j, x, s, L, D])`, '\n', 6)}
`;
