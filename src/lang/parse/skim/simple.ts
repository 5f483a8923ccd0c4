import { Char, Class, isDigit, isNameStart } from '../chars.ts';
import { declarationBuiltins } from '../simple.ts';
import { skimFunctionBody } from './commands.ts';
import type { Skimmer } from './skimmer.ts';
import { skimSubscript, skimWord } from './words.ts';

const hereDelimiter = /\\?\w+|'\w+'|"\w+"/y;

/** A simple command, or a function definition, which starts like one. */
export function skimSimple(k: Skimmer): boolean {
  const start = k.at;
  let nameStart = -1;
  let nameEnd = -1;
  for (let code = k.peek(); ; code = k.skipBlanks()) {
    const wordStart = k.at;
    if (seesRedirect(k)) {
      if (!skimRedirect(k)) return false;
      continue;
    }
    if (code === Char.LeftParen) return nameStart === start && skimDefinition(k, start);
    if (k.endsWord()) return k.at > start;

    const isAssignment = skipAssignedName(k);
    if (isAssignment && k.peek() === Char.LeftParen) {
      const isAllowed =
        nameStart < 0 || declarationBuiltins.includes(k.text.slice(nameStart, nameEnd));
      if (!isAllowed || !skimArray(k)) return false;
    } else if (!skimRestOfWord(k, wordStart, isAssignment, nameStart < 0)) return false;
    if (nameStart >= 0 || isAssignment) continue;
    nameStart = wordStart;
    nameEnd = k.at;
  }
}

/** Passes a name, and its `=` or `+=` if it has one. */
function skipAssignedName(k: Skimmer): boolean {
  // A brace may open the name of a descriptor, as in `{fds[1]}>file`.
  const isName = !k.accept(Char.LeftBrace) && isNameStart(k.peek());
  k.skipUntil(Class.NotName);
  if (isName && k.peek() === Char.Plus && k.peek(1) === Char.Equals) k.at++;
  return isName && k.accept(Char.Equals);
}

function skimRestOfWord(
  k: Skimmer,
  start: number,
  isAssignment: boolean,
  isPrefix: boolean,
): boolean {
  if (k.at === start) return skimWord(k);
  const mayAssign = isPrefix && isNameStart(k.text.charCodeAt(start));
  if (!isAssignment && !skimSubscript(k, mayAssign)) return false;
  return k.endsWord() || k.peek() === Char.LeftParen || skimWord(k);
}

function skimArray(k: Skimmer): boolean {
  k.at++;
  while (k.skipLines() !== Char.RightParen) {
    const start = k.at;
    if (!skimSubscript(k, true)) return false;
    if (!(k.at > start && k.endsWord()) && !skimWord(k)) return false;
  }
  k.at++;
  return k.endsWord();
}

function skimDefinition(k: Skimmer, start: number): boolean {
  const isLoneWord = /^[\w:./-]+[ \t]*$/.test(k.text.slice(start, k.at));
  k.at++;
  return isLoneWord && k.accept(Char.RightParen) && skimFunctionBody(k);
}

function seesRedirect(k: Skimmer): boolean {
  const code = k.peek();
  if (code === Char.Ampersand) return k.peek(1) === Char.Greater;
  return (code === Char.Less || code === Char.Greater) && k.endsWord();
}

/** The redirects after a compound command. */
export function skimRedirects(k: Skimmer): boolean {
  for (;;) {
    k.skipBlanks();
    const hasDigit = isDigit(k.peek());
    if (hasDigit) k.at++;
    if (!seesRedirect(k)) return !hasDigit;
    if ((hasDigit && k.peek() === Char.Ampersand) || !skimRedirect(k)) return false;
  }
}

function skimRedirect(k: Skimmer): boolean {
  let copies = false;
  if (k.accept(Char.Ampersand)) {
    k.at++;
    k.accept(Char.Greater);
  } else if (k.accept(Char.Greater)) {
    copies = k.accept(Char.Ampersand);
    if (!copies && !k.accept(Char.Greater)) k.accept(Char.Bar);
  } else {
    k.at++;
    copies = k.accept(Char.Ampersand);
    const isOver = copies || k.accept(Char.Greater);
    if (!isOver && k.accept(Char.Less) && !k.accept(Char.Less)) return skimDelimiter(k);
  }
  // The `-` of `>&-` is a word by itself.
  if (k.skipBlanks() === Char.Minus && copies) return k.accept(Char.Minus) && k.endsWord();
  return skimWord(k) && k.endsWord();
}

function skimDelimiter(k: Skimmer): boolean {
  const stripsTabs = k.accept(Char.Minus);
  k.skipBlanks();
  hereDelimiter.lastIndex = k.at;
  const written = hereDelimiter.exec(k.text)?.[0];
  if (written === undefined || k.awaitsHereDoc()) return false;
  const text = written.replace(/\W/g, '');
  k.pending = { text, isQuoted: text !== written, stripsTabs };
  k.at += written.length;
  return k.endsWord();
}
