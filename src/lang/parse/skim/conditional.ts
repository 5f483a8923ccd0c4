import { Char, Class, isDigit } from '../chars.ts';
import { binaryOperator, unaryOperator } from '../conditional.ts';
import { Role } from '../reserved.ts';
import type { Skimmer } from './skimmer.ts';
import { skimWord } from './words.ts';

/** `[[ … ]]`, from after its opening brackets. */
export function skimConditional(k: Skimmer): boolean {
  return skimLogic(k) && k.acceptKeyword(']]');
}

function skimLogic(k: Skimmer): boolean {
  if (!k.enter()) return false;
  do {
    if (!skimTerm(k)) return false;
    k.skipBlanks();
  } while (k.acceptDoubled(Char.Ampersand) || k.acceptDoubled(Char.Bar));
  return k.leave();
}

function skimTerm(k: Skimmer): boolean {
  k.skipLines();
  if (k.acceptKeyword('!')) k.skipBlanks();
  if (k.accept(Char.LeftParen)) return skimLogic(k) && k.accept(Char.RightParen);
  const first = k.peek() === Char.Minus ? acceptOperator(k, unaryOperator) : '';
  if (first !== '') return skimOperand(k, first);
  if (k.role() !== Role.None || !skimOperand(k, '')) return false;
  k.skipBlanks();
  if (k.endsWord() && (k.accept(Char.Less) || k.accept(Char.Greater))) return skimOperand(k, '<');
  const operator = acceptOperator(k, binaryOperator);
  return operator === '' || skimOperand(k, operator);
}

/** Gives '' if the next word is not one of `operators`. */
function acceptOperator(k: Skimmer, operators: RegExp): string {
  const start = k.at;
  k.skipUntil(Class.Unquoted);
  const word = k.text.slice(start, k.at);
  if (operators.test(word) && k.endsWord()) return word;
  k.at = start;
  return '';
}

function skimOperand(k: Skimmer, operator: string): boolean {
  k.skipBlanks();
  if (k.text.startsWith(']]', k.at) || seesDescriptor(k)) return false;
  const { extglob } = k;
  k.extglob ||= operator.endsWith('=');
  const isWord = skimWord(k, operator === '=~');
  k.extglob = extglob;
  return isWord && k.endsWord();
}

function seesDescriptor(k: Skimmer): boolean {
  let length = 0;
  while (isDigit(k.peek(length))) length++;
  return length > 0 && (k.peek(length) === Char.Less || k.peek(length) === Char.Greater);
}
