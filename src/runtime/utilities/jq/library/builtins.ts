/** Gathers the builtins into the scope that every filter and module starts with. */

import { type Site, Source } from '../../../../lang/text/source.ts';
import { Lexer } from '../syntax/lexer.ts';
import { bindEach, parsePipeline, parseSignature } from '../syntax/parser.ts';
import { withVariable } from '../syntax/patterns.ts';
import { type Meaning, Scope } from '../syntax/scope.ts';
import { empty, literal, type Native, type NativeStream, type Node } from '../syntax/tree.ts';
import { collectionNatives, collectionStreams } from './collections.ts';
import { formatNamed } from './formats.ts';
import { mathNatives } from './math.ts';
import { prelude } from './prelude.ts';
import { sortingNatives } from './sorting.ts';
import { stringNatives } from './strings.ts';

type Table<Entry> = Record<string, Entry | undefined>;

const constants: Table<Node> = {
  'true/0': literal(true),
  'false/0': literal(false),
  'null/0': literal(null),
};

const forms: Table<Meaning> = {
  'empty/0': () => empty,
  '_until/3': ([done, step, general]) => ({ kind: 'until', done, step, general }),
  'path/1': ([body], site) => ({ kind: 'path', body, site }),
  'getpath/1': ([body], site) => ({ kind: 'getpath', body, site }),
};

const pureNatives: Table<Native> = {
  ...collectionNatives,
  ...sortingNatives,
  ...stringNatives,
  ...mathNatives,
  'format/1': (input, name) => formatNamed(name)(input),
};

/** The builtins that depend on the run. */
export interface Additions {
  natives: Table<Native>[];
  streams: Table<NativeStream>;
}

/** Parses a definition of the prelude, with the arguments of one call in it. */
function expand(definition: string, builtins: Scope, args: Node[], site: Site): Node {
  const lexer = new Lexer(new Source('<builtin>', definition), site);
  const { parameters } = parseSignature(lexer);
  const scope = parameters.reduce(
    (outer, { name, variable }, i) =>
      variable ? withVariable(outer, variable) : outer.with(`${name}/0`, () => args[i]),
    builtins,
  );
  return parameters.reduceRight(
    (body, parameter, i) => bindEach(args[i], parameter, body, site),
    parsePipeline(lexer, scope),
  );
}

/** `variable` gives what the command line and the environment define. */
export function builtinScope(
  additions: Additions,
  variable: (name: string) => Node | undefined,
): Scope {
  const streams = [collectionStreams, additions.streams];
  const natives = [pureNatives, ...additions.natives, { 'builtins/0': names }];

  function names(): string[] {
    const all = [...prelude.keys(), ...[forms, ...natives, ...streams].flatMap(Object.keys)];
    return all.filter((name) => !name.startsWith('_'));
  }

  function lookUp(name: string): Meaning | undefined {
    const fixed = name.startsWith('$') ? variable(name.slice(1)) : constants[name];
    if (fixed) return () => fixed;
    const definition = prelude.get(name);
    if (definition) return (args, site) => expand(definition, scope, args, site);
    const run = (natives as Table<Native>[]).find((table) => name in table)?.[name];
    if (run) return (args, site) => ({ kind: 'native', run, args, site });
    const stream = streams.find((table) => name in table)?.[name];
    return stream ? (args, site) => ({ kind: 'stream', run: stream, args, site }) : forms[name];
  }

  const scope = Scope.of(lookUp);
  return scope;
}
