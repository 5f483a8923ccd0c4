/** Parses a whole program, and the modules that it imports. */

import { OrderedDict } from '../../../lang/data/dict.ts';
import { type Site, Source } from '../../../lang/text/source.ts';
import { FileType } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { hasType } from '../files/status.ts';
import type { Io } from '../io.ts';
import { directoryName, joinPath } from '../paths.ts';
import { constantOf } from './compile/analysis.ts';
import { readDocuments, readRaw, readText } from './streams/inputs.ts';
import { parseString } from './syntax/constructors.ts';
import { Lexer } from './syntax/lexer.ts';
import { parseDefinitions, parsePipeline, withDefinition } from './syntax/parser.ts';
import type { Scope } from './syntax/scope.ts';
import { CompileError, type Definition, identity, literal, type Node } from './syntax/tree.ts';
import { isObject, type Json, type JsonObject, raise } from './values/value.ts';

export const defaultSearchList = ['~/.jq', '$ORIGIN/../lib/jq', '$ORIGIN/../lib'];

interface Import {
  path: string;
  /** `name` or `$name`; null for an `include`. */
  alias: string | null;
  metadata: JsonObject;
  site: Site;
}

interface Module {
  metadata: JsonObject;
  imports: Import[];
  definitions: Definition[];
  /** What it defines, after what it includes. */
  exports: Definition[];
}

function parseMetadata(lexer: Lexer, scope: Scope): JsonObject {
  const { start } = lexer;
  const metadata = lexer.at(';')
    ? new OrderedDict<Json>()
    : constantOf(parsePipeline(lexer, scope));
  if (!isObject(metadata)) {
    throw new CompileError(
      `Module metadata must be ${metadata === undefined ? 'constant' : 'an object'}`,
      lexer.since(start),
    );
  }
  lexer.expect(';');
  return metadata;
}

function parseImport(lexer: Lexer, scope: Scope): Import {
  const isInclude = lexer.advance() === 'include';
  const { start } = lexer;
  const path = constantOf(parseString(lexer, scope));
  const site = lexer.since(start);
  if (typeof path !== 'string') throw new CompileError('Import path must be constant', site);
  if (!isInclude) lexer.expect('as');
  const alias = isInclude
    ? null
    : lexer.kind === 'variable'
      ? lexer.advance()
      : lexer.expectKind('name', 'a name');
  return { path, alias, metadata: parseMetadata(lexer, scope), site };
}

function isFile(path: string): boolean {
  const stat = sys.stat(path);
  return typeof stat !== 'number' && !hasType(stat, FileType.Directory);
}

export function executableDirectory(): string {
  return directoryName(`${sys.realpath('/proc/self/exe')}`);
}

export class Loader {
  /** Null marks a module that is being loaded. */
  private readonly modules = new Map<string, Module | null>();
  /** The definitions of all the modules, each after those that it uses. */
  private readonly definitions: Definition[] = [];

  constructor(
    private readonly io: Io,
    private readonly builtins: Scope,
    private readonly searchList: readonly string[],
  ) {}

  /** Paths that start with `.` are relative to `directory`. */
  parseProgram(source: Source, directory: string): Node {
    const home = `${this.io.host.variable('HOME')}/.jq`;
    const start = isFile(home) ? this.load(home, null).exports : [];
    const lexer = new Lexer(source);
    const [module, scope] = this.parseHead(
      lexer,
      directory,
      start.reduce((outer, each) => withDefinition(outer, each), this.builtins),
    );
    const isBlank = lexer.kind === 'end' && module.definitions.length === 0;
    const body = isBlank ? identity : parsePipeline(lexer, scope);
    if (lexer.kind !== 'end') lexer.unexpected('an operator, or the end of the filter');
    return this.definitions.length === 0
      ? body
      : { kind: 'define', definitions: [...this.definitions], body };
  }

  /** What `modulemeta` gives. */
  describe(name: Json): Json {
    if (typeof name !== 'string') return raise('modulemeta input module name must be a string');
    try {
      const { metadata, imports, definitions } = this.load(
        this.find(name, '.jq', ['.'], null),
        null,
      );
      const dependencies = imports.map(({ path, alias, metadata: given }) => {
        const entry = OrderedDict.from(given);
        if (alias !== null) entry.set('as', alias.replace('$', ''));
        return entry.set('is_data', alias?.startsWith('$') ?? false).set('relpath', path);
      });
      return OrderedDict.from(metadata)
        .set('deps', dependencies)
        .set(
          'defs',
          definitions.map((each) => each.name),
        );
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      return raise(error.message);
    }
  }

  /** Parses all that comes before a program's filter, which is the whole of a module. */
  private parseHead(lexer: Lexer, directory: string, outer: Scope): [Module, Scope] {
    const metadata = lexer.accept('module') ? parseMetadata(lexer, outer) : new OrderedDict<Json>();
    const imports: Import[] = [];
    while (lexer.at('import') || lexer.at('include')) imports.push(parseImport(lexer, outer));
    const included: Definition[] = [];
    let scope = outer;
    for (const each of imports) {
      const { alias, site } = each;
      const path = this.locate(each, directory);
      if (alias?.startsWith('$')) {
        const data = literal(
          each.metadata.get('raw') === true ? readRaw(this.io, path) : readDocuments(this.io, path),
        );
        scope = scope.with(alias, () => data).with(`${alias}::${alias.slice(1)}`, () => data);
        continue;
      }
      const { exports } = this.load(path, site);
      if (alias === null) included.push(...exports);
      for (const definition of exports)
        scope = withDefinition(scope, definition, alias === null ? '' : `${alias}::`);
    }
    const [definitions, inner] = parseDefinitions(lexer, scope);
    this.definitions.push(...definitions);
    return [{ metadata, imports, definitions, exports: [...included, ...definitions] }, inner];
  }

  private load(path: string, site: Site | null): Module {
    const identity = `${sys.realpath(path)}`;
    const known = this.modules.get(identity);
    if (known === null) throw new CompileError(`circular import of ${path}`, site);
    if (known !== undefined) return known;
    this.modules.set(identity, null);
    const lexer = new Lexer(new Source(path, readText(this.io, path)));
    const [module] = this.parseHead(lexer, directoryName(path), this.builtins);
    if (lexer.kind !== 'end') lexer.unexpected("'def', since a module holds only definitions");
    this.modules.set(identity, module);
    return module;
  }

  private locate({ path, alias, metadata, site }: Import, directory: string): string {
    const given = metadata.get('search');
    const search = [given ?? []].flat().filter((entry) => typeof entry === 'string');
    const own = search.map((entry) => (/^[/~$]/.test(entry) ? entry : joinPath(directory, entry)));
    return this.find(
      path,
      alias?.startsWith('$') ? '.json' : '.jq',
      given === undefined ? ['.'] : own,
      site,
    );
  }

  private find(name: string, suffix: string, first: string[], site: Site | null): string {
    const parts = name.split('/');
    const refuse = (problem: string): never => {
      throw new CompileError(`${problem}: ${name}`, site);
    };
    if (name.includes('\\')) refuse("a module is named with '/', and not '\\'");
    if (parts.includes('..')) refuse("a module's name may not lead to a parent directory");
    if (parts.some((part, i) => part === parts[i + 1]))
      refuse("a module's name may not repeat a component");
    for (const entry of [...first, ...this.searchList]) {
      const directory = entry
        .replace(/^~(?=\/)/, () => this.io.host.variable('HOME') ?? '')
        .replace(/^\$ORIGIN(?=\/)/, executableDirectory);
      const candidates = [name, `${name}/jq/main`, `${name}/${parts.at(-1)}`];
      const found = candidates.map((each) => joinPath(directory, each + suffix)).find(isFile);
      if (found !== undefined) return found;
    }
    return refuse('module not found');
  }
}
