import { safeQuotient, safeRemainder } from '../value/int.ts';
import type { Emitter } from './emitter.ts';

/** Whether numbers fit in 32 bits, which is all that JavaScript's bitwise operators keep. */
export function areNarrow(...atoms: string[]): string {
  const unknown = atoms.filter((atom) => !/^\d{1,9}$/.test(atom));
  return unknown.map((atom) => `(${atom} | 0) === ${atom}`).join(' && ') || 'true';
}

/** JavaScript for `/` or `%` on two atoms that are safe integers, of which the second is not 0. */
export function division(emit: Emitter, op: '/' | '%', a: string, b: string): string {
  // Adding 0 turns -0 into 0.
  const narrow = op === '%' ? `${a} % ${b} + 0` : `(${a} - ${a} % ${b}) / ${b} + 0`;
  const wide = emit.call(op === '%' ? safeRemainder : safeQuotient, a, b);
  return `(${areNarrow(a, b)} ? ${narrow} : ${wide})`;
}
