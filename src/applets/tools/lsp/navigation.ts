// Definitions, references, renaming and the outline.
import {
  type DocumentSymbol,
  type Location,
  LSPErrorCodes,
  type Range,
  ResponseError,
  SymbolKind,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { definitionOf, occurrencesAt } from '../../../lang/tools/analysis/references.ts';
import { type Definition, definitionAt } from '../../../lang/tools/analysis/symbols.ts';
import { isReservedWord } from '../../../lang/parse/reserved.ts';
import { fromBytes } from '../../../lang/text/utf8.ts';
import type { Document } from './document.ts';
import { rangeOf } from './positions.ts';

export function definition(document: Document, offset: number): Location | null {
  const { program } = document;
  const imported = program.main.imports.find(
    ({ word }) => word.start <= offset && offset <= word.end,
  );
  if (imported?.unit) return document.locationOf(imported.unit, { start: 0, end: 0 });
  const found = definitionOf(program, offset);
  return found && document.locationOf(...found);
}

export function references(
  document: Document,
  offset: number,
  withDeclaration: boolean,
): Location[] {
  return occurrencesAt(document.program, offset)
    .filter(([, { role }]) => withDeclaration || role !== 'declare')
    .flatMap(([unit, use]) => document.locationOf(unit, use) ?? []);
}

function refuse(reason: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, reason);
}

/** The name that a rename would change. */
export function prepareRename(document: Document, offset: number): Range {
  const { program, source } = document;
  const use = program.main.symbols.at(offset);
  const defined = definitionOf(program, offset);
  if (program.main.script.errors.length > 0)
    refuse('the file has a syntax error, which may hide some uses');
  if (use === undefined || !defined || !document.locationOf(...defined)) {
    refuse('only a name that the program defines can be renamed');
  }
  return rangeOf(source, use);
}

export function rename(document: Document, offset: number, name: string): WorkspaceEdit {
  prepareRename(document, offset);
  const changes: NonNullable<WorkspaceEdit['changes']> = {};
  for (const [unit, use] of occurrencesAt(document.program, offset)) {
    const valid = use.space === 'command' ? /^[A-Za-z_][\w:.-]*$/ : /^[A-Za-z_]\w*$/;
    if (!valid.test(name) || isReservedWord(name)) refuse(`'${name}' cannot be a name`);
    if (name !== use.name && unit.symbols.same({ ...use, name }).length > 0)
      refuse(`'${name}' is already in use`);
    const location = document.locationOf(unit, use);
    if (location === null) continue;
    const entry = use.ancestors.at(-1);
    const isAlsoKey = entry?.kind === 'dict-entry' && entry.start === use.start;
    (changes[location.uri] ??= []).push({
      range: location.range,
      newText: isAlsoKey ? `${use.name}: ${name}` : name,
    });
  }
  return { changes };
}

export function outline({ program, source }: Document): DocumentSymbol[] {
  const top: DocumentSymbol[] = [];
  const children = new Map<Definition | null, DocumentSymbol[]>([[null, top]]);
  const seen = new Set<string>();
  for (const use of program.main.symbols.occurrences) {
    const routine = definitionAt(use);
    const key = `${use.owner?.start} ${use.name}`;
    const isNew =
      use.role === 'declare' ||
      (use.owner === null && use.node.kind === 'assignment' && !use.escapes);
    if (routine === null && (!isNew || seen.has(key))) continue;
    seen.add(key);
    const symbol = {
      name: fromBytes(use.name),
      kind: routine === null ? SymbolKind.Variable : SymbolKind.Function,
      range: rangeOf(source, routine ?? use),
      selectionRange: rangeOf(source, use),
      children: [],
    };
    children.get(use.owner)?.push(symbol);
    if (routine !== null) children.set(routine, symbol.children);
  }
  return top;
}
