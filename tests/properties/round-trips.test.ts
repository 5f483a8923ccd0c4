import fc from 'fast-check';
import { expect } from 'vitest';
import { Float } from '../../src/lang/data/data.ts';
import { decodeJ8Line } from '../../src/lang/data/j8-lines.ts';
import { decodeJson } from '../../src/lang/data/json-decoder.ts';
import { JsonEncoder } from '../../src/lang/data/json-encoder.ts';
import { OrderedDict } from '../../src/lang/data/dict.ts';
import { quoteJ8Line } from '../../src/lang/data/quote.ts';
import { fromBytes, toBytes } from '../../src/lang/text/utf8.ts';
import { propertyTest } from '../support/properties.ts';
import { runShell } from '../support/shell.ts';
import { among, several } from './text.ts';

const encodeJson = (value, style) => new JsonEncoder(style).encode(value);
const dictOf = (pairs) => {
  const dict = new OrderedDict();
  for (const [key, value] of pairs) dict.set(key, value);
  return dict;
};

const anyBytes = fc.uint8Array().map((bytes) => Buffer.from(bytes).toString('latin1'));
const unicode = fc.string({ unit: 'binary' }).map(toBytes);
const awkward = several(fc.oneof(among('\' " \\ $ ` ! ~ # * = : { ] \n \t \x01'), unicode), '', 6);
const bytes = fc.oneof(anyBytes, unicode, awkward, fc.string());

const integer = fc
  .oneof(fc.bigInt(-99n, 99n), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n))
  .map((n) => (Number.isSafeInteger(Number(n)) ? Number(n) : n));
const float = fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => new Float(n));

const dataWith = (text) =>
  fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.constantFrom(null, true, false), integer, float, text),
      fc.array(tie('data'), { maxLength: 4 }),
      fc.array(fc.tuple(text, tie('data')), { maxLength: 4 }).map(dictOf),
    ),
  })).data;

propertyTest(
  'JSON8 keeps any data, and JSON any whose text is UTF-8',
  300,
  fc.property(dataWith(bytes), dataWith(unicode), among(' \t'), (raw, text, indent) => {
    expect(decodeJson(encodeJson(raw, { j8: true, indent }), true)).toEqual(raw);
    expect(decodeJson(encodeJson(text, { indent }), false)).toEqual(text);
  }),
);

propertyTest(
  'JSON agrees with the platform, in both directions',
  300,
  fc.property(fc.json({ stringUnit: 'binary' }), (json) => {
    fc.pre(!/\d{19}/.test(json));
    const again = fromBytes(encodeJson(decodeJson(toBytes(json), false), {}));
    expect(JSON.parse(again)).toEqual(JSON.parse(json));
  }),
);

const shortFloat = fc
  .tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.constantFrom(1, 8, 10, 1000, 1e7))
  .map(([digits, scale]) => new Float(digits / scale));
const record = fc
  .array(fc.tuple(among('a b c d e f g h ""'), fc.oneof(shortFloat, dataWith(bytes))))
  .map(dictOf);

propertyTest(
  "the shell's host writes the same JSON8 as the encoder does without it",
  10,
  fc.asyncProperty(fc.array(record, { minLength: 40 }), among('0 2'), async (records, space) => {
    // The copies fill the writer's buffer several times, and so end it in many different places.
    const data = Array.from({ length: 12 }, () => records);
    const stdin = Buffer.from(encodeJson(data, { j8: true }), 'latin1');
    const code = `json8 read (&data); json8 write (data, space = ${space})`;
    const { stdout } = await runShell({ code, shell: 'ysh', stdin });
    const indent = ' '.repeat(Number(space));
    expect(stdout).toBe(`${fromBytes(encodeJson(data, { j8: true, indent }))}\n`);
  }),
);

propertyTest(
  'a J8 line keeps any bytes',
  500,
  fc.property(bytes, (text) => {
    expect(quoteJ8Line(text)).not.toContain('\n');
    expect(decodeJ8Line(quoteJ8Line(text))).toBe(text);
  }),
);

const quoteEveryWay = `
  check() { [[ $y == "$x" ]] || echo "$1 changed \${x@Q}"; unset y; }
  while IFS= read -r -d '' x; do
    eval "y=\${x@Q}"; check @Q
    eval "y=$(printf %q "$x")"; check %q
    y=$x; code=$(declare -p y); unset y; eval "$code"; check declare
    declare -A m=(["k$x"]=$x); code=\${m[@]@A}; unset m; eval "$code"; y=\${m["k$x"]}; check keys
    alias a="$x"; code=$(alias a); unalias a; eval "$code"; y=\${BASH_ALIASES[a]}; check alias
    eval "y() { y=\${x@Q}; }"; eval "$(declare -f y)"; y; check function
  done; echo end`;

propertyTest(
  'the shell reads back whatever it quotes',
  10,
  fc.asyncProperty(
    fc.array(bytes, { minLength: 30 }),
    among('C C.UTF-8'),
    async (texts, LC_ALL) => {
      const stdin = Buffer.from(
        texts.map((text) => `${text.replaceAll('\0', '')}\0`).join(''),
        'latin1',
      );
      const outcome = await runShell({ code: quoteEveryWay, stdin, env: { LC_ALL } });
      expect(outcome).toEqual({ stdout: 'end\n', stderr: '', status: 0 });
    },
  ),
);
