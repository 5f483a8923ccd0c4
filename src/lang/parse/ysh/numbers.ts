import type { FloatLiteral, IntLiteral } from '../../syntax/ysh.ts';
import type { Tokens } from './tokens.ts';

const digits = String.raw`\d(_?\d)*`;
const prefixed = String.raw`0[xX](_?[\da-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+`;
const number = new RegExp(
  String.raw`${prefixed}|${digits}(\.${digits})?([eE][-+]?${digits})?`,
  'y',
);
const suffix = /[ \t]*([KMGT]i?|[mu]s)\b/y;

const multipliers = new Map([
  ['K', 1e3],
  ['M', 1e6],
  ['G', 1e9],
  ['T', 1e12],
  ['Ki', 2 ** 10],
  ['Mi', 2 ** 20],
  ['Gi', 2 ** 30],
  ['Ti', 2 ** 40],
]);

const divisors = new Map([
  ['ms', 1e3],
  ['us', 1e6],
]);

export function parseNumber(t: Tokens): IntLiteral | FloatLiteral {
  const { s, start } = t;
  const text = t.take(s.match(number) ?? '', 'number').replaceAll('_', '');
  const unit = s.match(suffix) ?? '';
  if (unit !== '') t.take(unit, 'number');
  if (s.match(/\w/y) !== null) throw s.error('invalid number', start);

  const { end } = t;
  const multiplier = multipliers.get(unit.trim()) ?? 1;
  const divisor = divisors.get(unit.trim());
  if (divisor !== undefined || /^\d+[.eE]/.test(text)) {
    return { kind: 'float', start, end, value: (Number(text) * multiplier) / (divisor ?? 1) };
  }
  const value = BigInt(text) * BigInt(multiplier);
  if (value >= 2n ** 63n) throw s.error('integer too big', start, 'an Int has 64 bits');
  return {
    kind: 'int',
    start,
    end,
    value: value > Number.MAX_SAFE_INTEGER ? value : Number(value),
  };
}
