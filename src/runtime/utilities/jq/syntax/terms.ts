/** Parses the operands of a filter: paths, literals, calls, and the forms that start with a keyword. */

import { parseDecimalLiteral } from '../../../../lang/data/decimal.ts';
import type { Site } from '../../../../lang/text/source.ts';
import { sliceKey } from '../values/access.ts';
import { negate } from '../values/arithmetic.ts';
import { isNumber, type Json, objectOf } from '../values/value.ts';
import { parseObject, parseString } from './constructors.ts';
import type { Lexer } from './lexer.ts';
import { parseExpression, parsePipeline } from './parser.ts';
import { parsePatterns } from './patterns.ts';
import type { Scope } from './scope.ts';
import { CompileError, empty, identity, literal, type Node } from './tree.ts';

const keywords = [
  'as',
  'def',
  'then',
  'elif',
  'else',
  'end',
  'and',
  'or',
  'catch',
  'label',
  'import',
  'include',
  'module',
];

export function resolve(scope: Scope, name: string, args: Node[], site: Site): Node {
  if (name === '$__loc__') {
    return literal(objectOf({ file: site.source.name, line: site.source.lineAt(site.span.start) }));
  }
  const meaning = scope.find(name);
  if (meaning) return meaning(args, site);
  throw new CompileError(`${name.replace('*', 'the label $')} is not defined`, site);
}

function parseIf(lexer: Lexer, scope: Scope): Node {
  const condition = parsePipeline(lexer, scope);
  lexer.expect('then');
  const then = parsePipeline(lexer, scope);
  if (lexer.accept('elif'))
    return { kind: 'if', condition, then, otherwise: parseIf(lexer, scope) };
  const otherwise = lexer.accept('else') ? parsePipeline(lexer, scope) : identity;
  lexer.expect('end');
  return { kind: 'if', condition, then, otherwise };
}

function parseFold(lexer: Lexer, scope: Scope, isForeach: boolean): Node {
  const source = parseExpression(lexer, scope);
  lexer.expect('as');
  const [each, inner] = parsePatterns(lexer, scope, source);
  lexer.expect('(');
  const start = parsePipeline(lexer, scope);
  lexer.expect(';');
  const update = parsePipeline(lexer, inner);
  let extract = isForeach ? identity : null;
  if (isForeach && lexer.accept(';')) extract = parsePipeline(lexer, inner);
  lexer.expect(')');
  return { kind: 'fold', each, start, update, extract };
}

function parseNamed(lexer: Lexer, scope: Scope): Node {
  const { start } = lexer;
  if (keywords.includes(lexer.text)) lexer.unexpected('a filter');
  const name = lexer.advance();
  if (name === 'if') return parseIf(lexer, scope);
  if (name === 'reduce' || name === 'foreach') return parseFold(lexer, scope, name === 'foreach');
  if (name === 'try') {
    const body = parseTerm(lexer, scope);
    return { kind: 'try', body, handler: lexer.accept('catch') ? parseTerm(lexer, scope) : empty };
  }
  if (name === 'break') {
    const label = lexer.expectKind('variable', 'a label, such as $out');
    return resolve(scope, `*${label.slice(1)}`, [], lexer.since(start));
  }
  const args: Node[] = [];
  if (lexer.accept('(')) {
    do args.push(parsePipeline(lexer, scope));
    while (lexer.accept(';'));
    lexer.expect(')');
  }
  return resolve(scope, `${name}/${args.length}`, args, lexer.since(start));
}

export function parseEnclosed(lexer: Lexer, scope: Scope, closer: string): Node {
  const body = parsePipeline(lexer, scope);
  lexer.expect(closer);
  return body;
}

function parsePrimary(lexer: Lexer, scope: Scope): Node {
  const { start, kind } = lexer;
  if (kind === 'name') return parseNamed(lexer, scope);
  if (kind === 'number') return literal(parseDecimalLiteral(lexer.advance()));
  if (kind === 'variable') return resolve(scope, lexer.advance(), [], lexer.since(start));
  if (kind === 'format' || lexer.at('"')) return parseString(lexer, scope);
  if (kind === 'field') return identity;
  if (lexer.accept('.'))
    return lexer.at('"') ? indexed(lexer, identity, parseString(lexer, scope), start) : identity;
  if (lexer.accept('..')) return { kind: 'descend' };
  if (lexer.accept('(')) return parseEnclosed(lexer, scope, ')');
  if (lexer.at('{')) return parseObject(lexer, scope);
  if (!lexer.accept('[')) lexer.unexpected('a filter');
  return { kind: 'array', body: lexer.accept(']') ? empty : parseEnclosed(lexer, scope, ']') };
}

/** A `?` just after an index excuses only that step, and not the steps before it. */
function indexed(lexer: Lexer, target: Node, key: Node, start: number): Node {
  return { kind: 'index', target, key, site: lexer.since(start), isOptional: lexer.accept('?') };
}

const sliceUpTo = (_: Json, end: Json, start: Json): Json => sliceKey(start, end);

function parseBrackets(lexer: Lexer, scope: Scope, target: Node, start: number): Node {
  if (lexer.accept(']'))
    return { kind: 'iterate', target, site: lexer.since(start), isOptional: lexer.accept('?') };
  const from = lexer.at(':') ? null : parsePipeline(lexer, scope);
  if (from !== null && !lexer.at(':')) {
    lexer.expect(']');
    return indexed(lexer, target, from, start);
  }
  lexer.advance();
  const to = from !== null && lexer.accept(']') ? literal(null) : parseEnclosed(lexer, scope, ']');
  const args = [to, from ?? literal(null)];
  return indexed(
    lexer,
    target,
    { kind: 'native', run: sliceUpTo, args, site: lexer.since(start) },
    start,
  );
}

export function parseTerm(lexer: Lexer, scope: Scope): Node {
  let { start } = lexer;
  if (lexer.accept('-')) {
    const left = parseTerm(lexer, scope);
    if (left.kind === 'literal' && isNumber(left.value)) return literal(negate(left.value));
    return {
      kind: 'pipe',
      left,
      right: { kind: 'native', run: negate, args: [], site: lexer.since(start) },
    };
  }
  for (let term = parsePrimary(lexer, scope); ;) {
    if (term !== identity) start = lexer.start;
    if (lexer.kind === 'field')
      term = indexed(lexer, term, literal(lexer.advance().slice(1)), start);
    else if (lexer.accept('[')) term = parseBrackets(lexer, scope, term, start);
    else if (lexer.accept('?')) term = { kind: 'try', body: term, handler: empty };
    else if (!lexer.accept('.')) return term;
    else if (!lexer.at('[')) term = indexed(lexer, term, parseString(lexer, scope), start);
  }
}
