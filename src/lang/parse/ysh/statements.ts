import type { Command } from '../../syntax/commands.ts';
import type { Mutation, Target, VarDecl } from '../../syntax/ysh.ts';
import type { Scanner } from '../scanner.ts';
import { augmentedOp, parsePostfix, parseTuple } from './expressions.ts';
import { allowsOlderSpellings } from './older.ts';
import { acceptAnnotation, parseFunc, parseProc } from './routines.ts';
import { checkSetvar, declare, errorAt } from './scope.ts';
import { Tokens } from './tokens.ts';

/** The statement that starts with `keyword`, which is the next word. */
export function parseStatement(s: Scanner, keyword: string): Command {
  const start = s.pos;
  s.takePlain('keyword');
  const t = new Tokens(s);
  switch (keyword) {
    case 'var':
    case 'const':
      return ended(t, parseDeclaration(t, start, keyword));
    case 'setvar':
    case 'setglobal':
    case 'setref':
      return ended(t, parseMutation(t, start, keyword));
    case '=':
    case 'call':
    case '_': {
      const expr = parseTuple(t);
      return ended(t, { kind: 'expr-command', start, end: t.end, keyword, expr });
    }
    case 'func':
      return parseFunc(t, start);
    default:
      if (keyword === 'typed') t.expect('proc');
      return parseProc(t, start);
  }
}

/** Checks that nothing follows a statement that ends in an expression. */
export function ended<T>(t: Tokens, statement: T): T {
  if (!/^[\n;})]?$/.test(t.peek())) throw t.unexpected('an operator, or the end of the line');
  return statement;
}

function parseDeclaration(t: Tokens, start: number, keyword: 'var' | 'const'): VarDecl {
  const names: VarDecl['names'] = [];
  const types: VarDecl['types'] = [];
  do {
    names.push(t.name());
    types.push(acceptAnnotation(t));
  } while (t.accept(','));
  const value = t.accept('=') ? parseTuple(t) : null;
  for (const name of names) declare(t.s, keyword, name);
  return { kind: 'var-decl', start, end: t.end, keyword, names, types, value };
}

function parseMutation(t: Tokens, start: number, keyword: Mutation['keyword']): Mutation {
  const targets: Target[] = [];
  do targets.push(parseTarget(t));
  while (t.accept(','));
  if (keyword === 'setvar') for (const target of targets) checkSetvar(t.s, target);
  const op = targets.length === 1 ? (augmentedOp(t.peek()) ?? null) : null;
  if (op === null) t.expect('=');
  else t.take();
  const value = parseTuple(t);
  return { kind: 'mutation', start, end: t.end, keyword, targets, op, value };
}

function parseTarget(t: Tokens): Target {
  const target = parsePostfix(t);
  if (target.kind === 'name' || target.kind === 'index') return target;
  if (target.kind === 'attribute' && target.op === '.') return target;
  const isOlderKey = target.kind === 'attribute' && target.op === '->';
  if (isOlderKey && allowsOlderSpellings(t.s)) return target;
  throw errorAt(t.s, target, 'this cannot be assigned to', 'write name, name[key] or name.key');
}
