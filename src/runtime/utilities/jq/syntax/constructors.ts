/** Parses strings, formats and objects. */

import { formatNamed } from '../library/formats.ts';
import { describe } from '../values/value.ts';
import type { Lexer } from './lexer.ts';
import { parseExpression, parsePipeline } from './parser.ts';
import type { Scope } from './scope.ts';
import { parseEnclosed, resolve } from './terms.ts';
import { CompileError, identity, literal, type Node, pipe } from './tree.ts';

/** Parses `"…"`, `@format "…"` or a lone `@format`. Interpolation becomes addition. */
export function parseString(lexer: Lexer, scope: Scope): Node {
  const { start } = lexer;
  const hasFormat = lexer.kind === 'format';
  const run = formatNamed(hasFormat ? lexer.advance().slice(1) : 'text');
  if (!lexer.at('"')) {
    return hasFormat
      ? { kind: 'native', run, args: [], site: lexer.since(start) }
      : lexer.unexpected('a string');
  }
  let part = lexer.stringPart();
  let result = literal(part.text);
  while (!part.isLast) {
    const inner = parsePipeline(lexer, scope);
    if (!lexer.at(')')) lexer.unexpected("')'");
    const site = lexer.since(start);
    part = lexer.stringPart();
    const right = pipe(inner, { kind: 'native', run, args: [], site });
    result = { kind: 'binary', operator: '+', left: result, right, site };
    if (part.text !== '')
      result = { kind: 'binary', operator: '+', left: result, right: literal(part.text), site };
  }
  return result;
}

/** Parses a key of an object or of a pattern, other than a variable. */
export function parseKey(lexer: Lexer, scope: Scope): Node {
  const { start } = lexer;
  if (lexer.kind === 'name') return literal(lexer.advance());
  if (lexer.kind === 'format' || lexer.at('"')) return parseString(lexer, scope);
  if (!lexer.accept('(')) lexer.unexpected('a key: a name, a string, or a filter in parentheses');
  const key = parseEnclosed(lexer, scope, ')');
  if (key.kind === 'literal' && typeof key.value !== 'string') {
    throw new CompileError(`Cannot use ${describe(key.value)} as object key`, lexer.since(start));
  }
  return lexer.at(':') ? key : lexer.unexpected("':'");
}

function parseValue(lexer: Lexer, scope: Scope): Node {
  const left = parseExpression(lexer, scope);
  return lexer.accept('|') ? pipe(left, parseValue(lexer, scope)) : left;
}

function parseEntry(lexer: Lexer, scope: Scope): { key: Node; value: Node } {
  const { start } = lexer;
  const name = lexer.kind === 'variable' ? lexer.advance() : null;
  const key = name === null ? parseKey(lexer, scope) : resolve(scope, name, [], lexer.since(start));
  if (lexer.accept(':')) return { key, value: parseValue(lexer, scope) };
  if (name !== null) return { key: literal(name.slice(1)), value: key };
  return {
    key,
    value: { kind: 'index', target: identity, key, isOptional: false, site: lexer.since(start) },
  };
}

export function parseObject(lexer: Lexer, scope: Scope): Node {
  const { start } = lexer;
  const entries = [];
  lexer.expect('{');
  while (!lexer.accept('}')) {
    entries.push(parseEntry(lexer, scope));
    if (!lexer.at('}') && !lexer.accept(',')) lexer.unexpected("',' or '}'");
  }
  return { kind: 'object', entries, site: lexer.since(start) };
}
