import { plainInt } from '../../lang/data/numbers.ts';
import type { Word, WordPart } from '../../lang/syntax/words.ts';
import { mayBePattern } from '../expand/fields.ts';
import { splitTildes, Tildes } from '../expand/tilde-prefixes.ts';
import { isList } from '../interpreter/words/param-values.ts';
import { constantIn, mayHaveBraces } from '../interpreter/words/words.ts';
import { arithValue } from './arith.ts';
import { type Attempt, type Operand, unsupported } from './attempt.ts';
import type { Term } from './emitter.ts';
import { live } from './members.ts';
import { paramValue } from './params.ts';
import { isOneField, keepsNumbersWhole } from './support.ts';
import { asString } from './variables.ts';

export function constantText(a: Attempt, text: string): Operand {
  return { js: a.emit.constant(text), type: 'string' };
}

export function concatenate(a: Attempt, operands: readonly Operand[]): Operand {
  if (operands.length === 1) return operands[0];
  const terms = operands.map((it): Term => ({ scalar: it.js, text: () => asString(a, it) }));
  return { js: a.let(a.emit.join(terms)), type: 'string' };
}

export function partValue(a: Attempt, part: WordPart): Operand {
  switch (part.kind) {
    case 'literal':
    case 'escaped':
    case 'single-quoted':
      return constantText(a, part.text);
    case 'double-quoted':
      return part.tag === null ? partsValue(a, part.parts) : unsupported();
    case 'param':
      return paramValue(a, part);
    case 'arith-sub':
      return { js: arithValue(a, part.expr.parts), type: 'number' };
    default:
      return unsupported();
  }
}

export function partsValue(a: Attempt, parts: readonly WordPart[]): Operand {
  return concatenate(
    a,
    parts.map((part) => partValue(a, part)),
  );
}

/** A word that is neither split nor globbed. */
export function wordValue(a: Attempt, { parts }: Word): Operand {
  const number =
    parts.length === 1 && parts[0].kind === 'literal' ? plainInt(parts[0].text) : undefined;
  if (number !== undefined) return { js: `(${number})`, type: 'number' };
  const hasTilde = splitTildes(parts, Tildes.Value).some((part) => part.kind === 'tilde');
  return hasTilde ? unsupported() : partsValue(a, parts);
}

/** A word of a command. Gives up unless it is exactly one field. */
export function fieldValue(a: Attempt, { parts }: Word): Operand {
  if (mayHaveBraces(parts)) unsupported();
  const operands = parts.map((part) => {
    if (part.kind === 'literal' && (mayBePattern(part.text) || part.text.includes('~')))
      unsupported();
    const operand = partValue(a, part);
    if (part.kind !== 'param' && part.kind !== 'arith-sub') return operand;
    const wholeNumbers = a.emit.call(keepsNumbersWhole, 'shell');
    const oneField = a.emit.call(isOneField, 'shell', operand.js);
    if (operand.type === 'number') a.require(wholeNumbers);
    else a.require(`typeof ${operand.js} === 'number' ? ${wholeNumbers} : ${oneField}`);
    return operand;
  });
  return concatenate(a, operands);
}

/** Whether the word is exactly `"$@"`. */
function isAllArguments({ parts }: Word): boolean {
  const [quoted] = parts;
  if (parts.length !== 1 || quoted.kind !== 'double-quoted' || quoted.parts.length !== 1)
    return false;
  const [param] = quoted.parts;
  return (
    param.kind === 'param' &&
    isList(param) &&
    param.name === '@' &&
    param.prefix === '' &&
    param.op === null
  );
}

/** An array literal of the fields of the words. */
export function fieldsValue(a: Attempt, words: readonly Word[]): string {
  const items = words.map((word) =>
    isAllArguments(word) ? `...${live.params.list}()` : asString(a, fieldValue(a, word)),
  );
  return a.let(`[${items.join(', ')}]`);
}

export function constantOf(a: Attempt, word: Word | undefined): string {
  return (word && constantIn(a.c, word)) ?? unsupported();
}
