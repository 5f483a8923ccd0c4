/** Parses what follows `as`. */

import { parseKey } from './constructors.ts';
import type { Lexer } from './lexer.ts';
import type { Scope } from './scope.ts';
import { type Binding, type Destructuring, literal, type Node, type Pattern } from './tree.ts';

export function withVariable(scope: Scope, variable: Binding): Scope {
  return scope.with(variable.name, () => ({ kind: 'variable', variable }));
}

/** Gives the patterns, and the scope that has their variables. */
export function parsePatterns(lexer: Lexer, scope: Scope, source: Node): [Destructuring, Scope] {
  const variables: Binding[] = [];

  function parseVariable(): Binding {
    const name = lexer.expectKind('variable', 'a pattern, such as $name');
    const variable = variables.find((known) => known.name === name) ?? { name };
    if (!variables.includes(variable)) variables.push(variable);
    return variable;
  }

  function parseField(): Pattern['parts'][number] {
    const { start } = lexer;
    if (lexer.kind !== 'variable') {
      const key = parseKey(lexer, scope);
      lexer.expect(':');
      return { key, pattern: parsePattern() };
    }
    const variable = parseVariable();
    const parts = lexer.accept(':') ? parsePattern().parts : [];
    return {
      key: literal(variable.name.slice(1)),
      pattern: { variable, parts, site: lexer.since(start) },
    };
  }

  function parsePattern(): Pattern {
    const { start } = lexer;
    const parts: Pattern['parts'] = [];
    const closer = lexer.accept('[') ? ']' : lexer.accept('{') ? '}' : null;
    if (closer === null) return { variable: parseVariable(), parts, site: lexer.since(start) };
    do
      parts.push(
        closer === ']' ? { key: literal(parts.length), pattern: parsePattern() } : parseField(),
      );
    while (lexer.accept(','));
    lexer.expect(closer);
    return { variable: null, parts, site: lexer.since(start) };
  }

  const patterns = [parsePattern()];
  while (lexer.looksAt('?//')) {
    lexer.expect('?');
    lexer.expect('//');
    patterns.push(parsePattern());
  }
  return [{ source, patterns, variables }, variables.reduce(withVariable, scope)];
}
