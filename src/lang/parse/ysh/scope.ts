/** The checks on names and nesting that YSH makes while it parses. */

import type { Word } from '../../syntax/words.ts';
import type { Name, Target } from '../../syntax/ysh.ts';
import type { Span } from '../../text/source.ts';
import { ParseError } from '../error.ts';
import type { Scanner } from '../scanner.ts';

export interface Scope {
  /** `attributes` is the block of a Hay node, in which `name = value` declares. */
  kind: 'proc' | 'func' | 'block' | 'attributes';
  parent: Scope | null;
  declared: Set<string>;
  loopVariables: Set<string>;
}

export function inScope<T>(s: Scanner, kind: Scope['kind'], names: string[], parse: () => T): T {
  const parent = s.scope;
  s.scope = { kind, parent, declared: new Set(names), loopVariables: new Set() };
  const result = parse();
  s.scope = parent;
  return result;
}

/** What the body of a `for` declares ends with the loop, so later code may declare those names again. */
export function inLoop<T>(s: Scanner, parse: () => T): T {
  const { scope } = s;
  if (scope === null || !s.options.for_loop_frames) return parse();
  const before = scope.declared.size;
  const result = parse();
  for (const name of [...scope.declared].slice(before)) {
    scope.declared.delete(name);
    scope.loopVariables.add(name);
  }
  return result;
}

/** Whether the code being parsed belongs to a proc, to a func, or to neither. */
export function routineKind(s: Scanner): 'proc' | 'func' | null {
  for (let scope = s.scope; scope !== null; scope = scope.parent) {
    if (scope.kind === 'proc' || scope.kind === 'func') return scope.kind;
  }
  return null;
}

export function errorAt(s: Scanner, span: Span, message: string, hint?: string): ParseError {
  return new ParseError(message, s.site(span.start, span.end), false, hint);
}

export function declare(s: Scanner, keyword: 'var' | 'const', name: Name): void {
  const { scope } = s;
  if (scope === null || routineKind(s) === null) return;
  if (keyword === 'const' && scope.kind !== 'attributes') {
    throw errorAt(s, name, 'a const cannot be declared in a proc or func', 'use var');
  }
  if (scope.declared.has(name.name)) {
    throw errorAt(s, name, `'${name.name}' is already declared`, 'use setvar to change it');
  }
  scope.declared.add(name.name);
}

/** In a proc or func, `setvar` changes only what has been declared there or around it. */
export function checkSetvar(s: Scanner, target: Target): void {
  const variable = target.kind === 'name' ? target : target.object;
  if (variable.kind !== 'name' || variable.name === 'ARGV' || routineKind(s) === null) return;
  const { name } = variable;
  for (let scope = s.scope; scope !== null; scope = scope.parent) {
    if (scope.declared.has(name) || scope.loopVariables.has(name)) return;
  }
  const hint =
    target.kind === 'name'
      ? `declare it with 'var ${name}', or use setglobal`
      : `for part of a global use setglobal, and declare a local with 'var ${name}'`;
  throw errorAt(s, variable, `setvar of '${name}', which is not declared here (OILS-ERR-10)`, hint);
}

export function checkShellFunction(s: Scanner, name: Word): void {
  if (routineKind(s) === null) return;
  throw errorAt(s, name, 'a shell function cannot be defined in a proc or func', 'use proc');
}
