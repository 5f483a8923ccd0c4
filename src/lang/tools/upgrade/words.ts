import { constantText, declarers } from '../analysis/invocation.ts';
import { Role, roleOf } from '../../parse/reserved.ts';
import { asAssignment } from '../../syntax/assignment.ts';
import { quoteYsh } from '../../syntax/quote-ysh.ts';
import type { Node } from '../../syntax/walk.ts';
import type { Param, Word, WordPart } from '../../syntax/words.ts';
import { expressionOf } from './arithmetic.ts';
import { canBeQuoted, isExtglob, isGlob } from './fields.ts';
import { isDecimal } from './plan/variables.ts';
import type { Rewrite } from './rewrite.ts';
import { visit } from './visit.ts';

/** Words that YSH would take for a splice, a block, arguments, an attribute or a string. */
const ambiguous = /^(@|\[|[{}=]$|[rub]'|r#+'|'''|\$?""")/;

function inQuotes(text: string): string {
  return text.replace(/[$`"\\]/g, '\\$&');
}

/** Turns a word into one string, which is also an expression. */
export function rewriteAsString(r: Rewrite, word: Word): void {
  const text = constantText(word);
  if (text !== null) {
    return r.replace(
      word,
      /^[\t\n -~]*$/.test(text) && /'|\n./.test(text) ? `"${inQuotes(text)}"` : quoteYsh(text),
    );
  }
  r.wrap(word, '"', '"');
  const add = (part: WordPart): void => {
    if ('text' in part) r.replace(part, inQuotes(part.text));
    else if (part.kind === 'param')
      rewriteParam(r, part, /^["'\\]*\w/.test(r.layout.text.slice(part.end, part.end + 4)));
    else if (part.kind !== 'double-quoted') visit(r, part);
    else {
      r.replace({ start: part.start, end: part.parts.at(0)?.start ?? part.end - 1 }, '');
      part.parts.forEach(add);
      r.replaceAt(part.end - 1, 1, '');
    }
  };
  word.parts.forEach(add);
}

/** The right side of an assignment to `name`. */
export function rewriteAsValue(r: Rewrite, name: string, word: Word): void {
  const only = word.parts.length === 1 ? word.parts[0] : null;
  if (!r.plan.variables.isNumber(name)) return rewriteAsString(r, word);
  const sum = only?.kind === 'arith-sub' ? expressionOf(r, only.expr, 'value') : null;
  if (isDecimal(word) || sum !== null) r.replace(word, sum ?? constantText(word) ?? '');
  else rewriteAsString(r, word);
}

export function rewriteParam(r: Rewrite, node: Param, needsBraces = false): void {
  const { name, op, subscript, prefix } = node;
  if (r.plan.environment?.has(name)) {
    const fallback = op?.kind === 'test' ? quoteYsh(constantText(op.word) ?? '') : "''";
    const isSure = op === null && (name === 'HOME' || name === 'PATH');
    const lookup =
      op?.kind === 'test' && op.colon
        ? `get(ENV, '${name}') or ${fallback}`
        : `get(ENV, '${name}', ${fallback})`;
    return r.replace(node, `$[${isSure ? `ENV.${name}` : lookup}]`);
  }
  const proc = r.subject.ancestors(node).find(({ kind }) => kind === 'function');
  const renamed = (proc && r.plan.procs.get(proc)?.[Number(name) - 1]) ?? name;
  if (subscript !== null || /[@*]/.test(name)) r.leave('arrays', node);
  if (!node.braced)
    return r.replace(node, needsBraces || renamed !== name ? `\${${renamed}}` : `$${name}`);
  r.replaceAt(r.layout.text.indexOf(name, node.start + 2 + prefix.length), name.length, renamed);
  if (op !== null && 'pattern' in op && r.subject.text(op.pattern).includes('['))
    r.leave('globs', node);
  if (op?.kind === 'slice' || prefix === '#') r.leave('slices', node);
  visit(r, node, true);
}

/** The values that a variable may hold, if they are all constants. */
function constantsOf(r: Rewrite, { name, op, prefix, subscript }: Param): string[] | null {
  if (prefix === '#' || /^[#?$]$/.test(name) || r.plan.variables.isNumber(name)) return ['0'];
  if (op !== null || subscript !== null || !r.plan.variables.converts(name)) return null;
  const writes = r.subject.symbols.named(name, 'variable').filter(({ role }) => role !== 'read');
  const words = writes.flatMap(({ value }) =>
    value?.kind === 'for' ? (value.words ?? [null]) : [value],
  );
  const texts = words.map((word) => (word?.kind === 'word' ? constantText(word) : null));
  const startsSet = writes[0].node.kind === 'for' || r.plan.variables.isUnconditional(writes[0]);
  return startsSet && texts.every((text) => text !== null) ? texts : null;
}

function isSplit(r: Rewrite, word: Word): boolean {
  const holder = r.subject.parent(word);
  if (holder?.kind === 'simple')
    return !declarers.has(constantText(holder.words[0]) ?? '') || asAssignment(word) === null;
  if (holder?.kind === 'redirect') return !holder.op.startsWith('<<');
  return holder?.kind === 'for' || holder?.kind === 'select' || holder?.kind === 'array-item';
}

function mayBeSplit(r: Rewrite, part: WordPart): boolean {
  if (part.kind === 'command-sub' || isExtglob(part)) return true;
  if (part.kind !== 'param') return false;
  return (
    r.subject.symbols.named('IFS', 'variable').some(({ escapes }) => !escapes) ||
    !(constantsOf(r, part)?.every((text) => /^[^\s*?[]+$/.test(text)) ?? false)
  );
}

/** A word of a command, a redirect, a loop or a pattern. */
export function rewriteWord(r: Rewrite, word: Word): void {
  const written = r.subject.text(word);
  const holder = r.subject.parent(word);
  const isWhole = /^(simple|redirect|for|select|array-item|case|case-arm|assignment|cond-.*)$/.test(
    holder?.kind ?? '',
  );
  const isDelimiter = holder?.kind === 'redirect' && holder.hereDoc !== null;
  if (isDelimiter) return;
  if (!isWhole) return visit(r, word, true);

  const isName = holder?.kind === 'simple' && holder.words[0] === word;
  if (isName && roleOf(written) === Role.Ysh) return r.replace(word, quoteYsh(written));

  const splits = isSplit(r, word);
  if (splits && word.parts.some(isGlob) && written !== '[') r.leave('globs', word);
  if (/(^|[:=])~[^/:]/.test(written)) r.leave('tildes', word);
  if (splits && word.parts.some((part) => mayBeSplit(r, part))) {
    r.leave('splitting', word);
    r.leave('globs', word);
  }
  if (splits && written === '"$@"' && inOpenProc(r, word)) return r.replace(word, '@ARGV');
  if (splits && !r.splitsWords && /^"\$(\w+|\{\w+\})"$/.test(written)) return unquote(r, word);

  const isKey = holder?.kind === 'array-item' && written[0] === '[';
  const isAmbiguous = ambiguous.test(written) && written !== '[' && !isKey;
  const wantsQuotes = isAmbiguous || joinsStrings(word, written) || written.startsWith("$'");
  const isPlace = splits || /^(case|case-arm|redirect)$/.test(holder?.kind ?? '');
  if (wantsQuotes && isPlace && (canBeQuoted(word) || /^[{}]$/.test(written))) {
    return rewriteAsString(r, word);
  }
  // An empty string before it takes away the word's meaning to YSH.
  if (isAmbiguous) r.wrap(word, written[0] === "'" ? '""' : "''", '');
  visit(r, word, true);
}

/** YSH allows a string after `--flag=`, and otherwise only as a whole word. */
function joinsStrings({ parts }: Word, written: string): boolean {
  const hasString = parts.some(({ kind }) => kind.endsWith('-quoted'));
  return parts.length > 1 && hasString && !/^[\w-]+=("[^"]*"|'[^']*')$/.test(written);
}

function unquote(r: Rewrite, word: Word): void {
  r.replaceAt(word.start, 1, '');
  visit(r, word, true);
  r.replaceAt(word.end - 1, 1, '');
}

function inOpenProc(r: Rewrite, node: Node): boolean {
  const owner = r.subject.ancestors(node).find(({ kind }) => kind === 'function');
  return owner !== undefined && r.plan.procs.get(owner) === null;
}
