import type { List } from '../../syntax/commands.ts';
import type {
  Func,
  Name,
  Parameter,
  ParameterGroup,
  Proc,
  Signature,
  TypeExpr,
} from '../../syntax/ysh.ts';
import { parseBraceBody } from '../compound.ts';
import { skipLines } from '../lists.ts';
import { outlineRoutineBody } from '../outline.ts';
import type { Scanner } from '../scanner.ts';
import { parseExpr } from './expressions.ts';
import { allowsOlderSpellings } from './older.ts';
import { errorAt, inScope } from './scope.ts';
import type { Tokens } from './tokens.ts';

export function parseProc(t: Tokens, start: number): Proc {
  const { s } = t;
  const nameStart = t.start;
  const text = s.match(/[^\t-\r (){};&|<>$`'"\\]+/y);
  if (text === null) throw t.unexpected('a name');
  t.take(text, 'function');
  const name: Name = { kind: 'name', start: nameStart, end: t.end, name: text };
  const signature = t.peek() === '(' ? parseSignature(t, 'proc') : null;
  const { doc, body } = parseRoutineBody(s, 'proc', name, signature);
  return { kind: 'proc', start, end: s.pos, name, signature, doc, body };
}

export function parseFunc(t: Tokens, start: number): Func {
  const name = t.name('function');
  const signature = parseSignature(t, 'func');
  const returns = t.accept('=>') ? parseType(t) : acceptAnnotation(t);
  const { doc, body } = parseRoutineBody(t.s, 'func', name, signature);
  return { kind: 'func', start, end: t.s.pos, name, signature, returns, doc, body };
}

function parseRoutineBody(
  s: Scanner,
  kind: 'proc' | 'func',
  name: Name,
  signature: Signature | null,
): { doc: string | null; body: List } {
  if (s.inShellFunction) throw errorAt(s, name, `a ${kind} cannot be defined in a shell function`);
  const names = signature === null ? [] : parameterNames(s, signature);
  skipLines(s);
  const start = s.pos;
  const parse = (at: Scanner): List => inScope(at, kind, names, () => parseBraceBody(at));
  const body = outlineRoutineBody(s, parse) ?? parse(s);
  return { doc: /^\{\s*### ?([^\r\n]*)/.exec(s.since(start))?.[1] ?? null, body };
}

function parameterNames(s: Scanner, { words, positional, named, block }: Signature): string[] {
  const names: string[] = [];
  const all = [words, positional, named].flatMap(({ params, rest }) => [...params, rest]);
  for (const param of [...all, block]) {
    if (param === null) continue;
    if (names.includes(param.name)) throw errorAt(s, param, `'${param.name}' is already declared`);
    names.push(param.name);
  }
  return names;
}

function parseSignature(t: Tokens, kind: 'proc' | 'func'): Signature {
  const { s, start } = t;
  const groups = t.enclosed('(', ')', () => {
    const found = kind === 'func' ? [emptyGroup(), parseGroup(t)] : [parseGroup(t)];
    while (found.length < (kind === 'func' ? 3 : 4) && t.accept(';')) found.push(parseGroup(t));
    return found;
  });
  const [words, positional = emptyGroup(), named = emptyGroup(), last = emptyGroup()] = groups;
  const extra = last.rest ?? last.params.at(1);
  if (extra !== undefined) throw errorAt(s, extra, 'a proc takes at most one block');
  const block = last.params.at(0) ?? null;
  for (const param of words.params) checkType(s, param, 'Str');
  if (block !== null) checkType(s, block, 'Command');
  return { kind: 'signature', start, end: t.end, words, positional, named, block };
}

function checkType(s: Scanner, { name, type }: Parameter, wanted: string): void {
  if (type === null || (type.name === wanted && type.params.length === 0)) return;
  throw errorAt(s, type, `'${name}' can only be a ${wanted}`, 'see where the semicolons stand');
}

function emptyGroup(): ParameterGroup {
  return { params: [], rest: null };
}

function parseGroup(t: Tokens): ParameterGroup {
  const group = emptyGroup();
  t.separated(';)', () => {
    if (group.rest !== null) throw t.unexpected("';' or ')' after a rest parameter");
    if (t.accept('...')) group.rest = t.name('parameter');
    else group.params.push(parseParameter(t));
  });
  return group;
}

function parseParameter(t: Tokens): Parameter {
  const { start } = t;
  const isRef = allowsOlderSpellings(t.s) && t.accept(':');
  const { name } = t.name('parameter');
  const type = acceptAnnotation(t);
  const initial = t.accept('=') ? parseExpr(t) : null;
  return { kind: 'parameter', start, end: t.end, name, type, initial, isRef };
}

/** The type after a name, with or without a colon. */
export function acceptAnnotation(t: Tokens): TypeExpr | null {
  return t.accept(':') || t.seesName() ? parseType(t) : null;
}

function parseType(t: Tokens): TypeExpr {
  const { name, start } = t.name('type');
  const params: TypeExpr[] = [];
  if (t.peek() === '[')
    t.enclosed('[', ']', () => t.separated(']', () => params.push(parseType(t))));
  return { kind: 'type', start, end: t.end, name, params };
}
