/** Parses the operators of a filter, and the forms that bring a name into scope. */

import type { Site } from '../../../../lang/text/source.ts';
import type { Lexer } from './lexer.ts';
import { parsePatterns, withVariable } from './patterns.ts';
import type { Scope } from './scope.ts';
import { parseEnclosed, parseTerm } from './terms.ts';
import {
  type Arithmetic,
  type Assignment,
  type Comparison,
  type Definition,
  identity,
  type Node,
  type Parameter,
  pipe,
} from './tree.ts';

interface Level {
  operators: string[];
  groups: 'left' | 'right' | 'never';
  build(left: Node, right: Node, operator: string, site: Site): Node;
}

const binary: Level['build'] = (left, right, operator, site) => ({
  kind: 'binary',
  operator: operator as Arithmetic | Comparison,
  left,
  right,
  site,
});
const assign: Level['build'] = (left, right, operator, site) => ({
  kind: 'assign',
  operator: operator.slice(0, -1) as Assignment['operator'],
  left,
  right,
  site,
});

/** The loosest come first. */
const levels: Level[] = [
  {
    operators: ['//'],
    groups: 'right',
    build: (left, right) => ({ kind: 'alternative', left, right }),
  },
  { operators: ['=', '|=', '+=', '-=', '*=', '/=', '%=', '//='], groups: 'never', build: assign },
  { operators: ['or'], groups: 'left', build: (left, right) => ({ kind: 'or', left, right }) },
  { operators: ['and'], groups: 'left', build: (left, right) => ({ kind: 'and', left, right }) },
  { operators: ['==', '!=', '<', '<=', '>', '>='], groups: 'never', build: binary },
  { operators: ['+', '-'], groups: 'left', build: binary },
  { operators: ['*', '/', '%'], groups: 'left', build: binary },
];

/** Parses a filter that has no `|` or `,` outside brackets. */
export function parseExpression(lexer: Lexer, scope: Scope, loosest: number = 0): Node {
  let left = parseTerm(lexer, scope);
  for (;;) {
    const rank = levels.findIndex(({ operators }) => operators.includes(lexer.text));
    if (rank < loosest) return left;
    const { operators, groups, build } = levels[rank];
    const { start } = lexer;
    const operator = lexer.advance();
    const site = lexer.since(start);
    left = build(
      left,
      parseExpression(lexer, scope, groups === 'right' ? rank : rank + 1),
      operator,
      site,
    );
    if (groups === 'never' && operators.includes(lexer.text))
      lexer.unexpected('parentheses around one side');
  }
}

/** Binds each result of `source` in turn, as a parameter `$name` does. */
export function bindEach(source: Node, { variable }: Parameter, body: Node, site: Site): Node {
  if (variable === null) return body;
  return {
    kind: 'bind',
    each: { source, patterns: [{ variable, parts: [], site }], variables: [variable] },
    body,
  };
}

/** Parses a function's name and parameters, through the colon. */
export function parseSignature(lexer: Lexer): Definition {
  const name = lexer.expectKind('name', 'the name of a function');
  const parameters: Parameter[] = [];
  if (lexer.accept('(')) {
    do {
      const variable = lexer.kind === 'variable' ? { name: lexer.advance() } : null;
      const filterName = variable?.name.slice(1) ?? lexer.expectKind('name', 'a parameter');
      parameters.push({ name: filterName, variable, isCalled: false });
    } while (lexer.accept(';'));
    lexer.expect(')');
  }
  lexer.expect(':');
  return { name: `${name}/${parameters.length}`, parameters, body: identity };
}

export function withDefinition(scope: Scope, callee: Definition, prefix: string = ''): Scope {
  return scope.with(prefix + callee.name, (args, site) => ({ kind: 'call', callee, args, site }));
}

function withParameter(scope: Scope, parameter: Parameter): Scope {
  const outer = parameter.variable ? withVariable(scope, parameter.variable) : scope;
  return outer.with(`${parameter.name}/0`, () => {
    parameter.isCalled = true;
    return { kind: 'parameter', parameter };
  });
}

/** Gives a run of `def`s, and the scope that has them. */
export function parseDefinitions(lexer: Lexer, outer: Scope): [Definition[], Scope] {
  const definitions: Definition[] = [];
  let scope = outer;
  while (lexer.accept('def')) {
    const definition = parseSignature(lexer);
    scope = withDefinition(scope, definition);
    definition.body = parseEnclosed(lexer, definition.parameters.reduce(withParameter, scope), ';');
    definitions.push(definition);
  }
  return [definitions, scope];
}

/** `def`, `label` and `as` take in all that follows them. */
function parseItem(lexer: Lexer, scope: Scope): Node {
  if (lexer.at('def')) {
    const [definitions, inner] = parseDefinitions(lexer, scope);
    return { kind: 'define', definitions, body: parsePipeline(lexer, inner) };
  }
  if (lexer.accept('label')) {
    const label = { name: `*${lexer.expectKind('variable', 'a label, such as $out').slice(1)}` };
    lexer.expect('|');
    return {
      kind: 'label',
      label,
      body: parsePipeline(
        lexer,
        scope.with(label.name, () => ({ kind: 'break', label })),
      ),
    };
  }
  const source = parseExpression(lexer, scope);
  if (!lexer.accept('as')) return source;
  const [each, inner] = parsePatterns(lexer, scope, source);
  lexer.expect('|');
  return { kind: 'bind', each, body: parsePipeline(lexer, inner) };
}

/** The tree is balanced, so that a long list makes no deep recursion. */
function commas(items: Node[]): Node {
  if (items.length === 1) return items[0];
  const middle = items.length >> 1;
  return {
    kind: 'comma',
    left: commas(items.slice(0, middle)),
    right: commas(items.slice(middle)),
  };
}

export function parsePipeline(lexer: Lexer, scope: Scope): Node {
  const items = [parseItem(lexer, scope)];
  while (lexer.accept(',')) items.push(parseItem(lexer, scope));
  return lexer.accept('|') ? pipe(commas(items), parsePipeline(lexer, scope)) : commas(items);
}
