// Hover and completion.
import {
  type CompletionItem,
  CompletionItemKind,
  type Hover,
  MarkupKind,
} from 'vscode-languageserver';
import type { Library, Routine } from '../../../lang/tools/analysis/library.ts';
import { definitionOf, describe } from '../../../lang/tools/analysis/references.ts';
import { fromBytes } from '../../../lang/text/utf8.ts';
import { readEmbedded } from '../executable.ts';
import type { Document } from './document.ts';
import { rangeOf } from './positions.ts';

const shellKeywords = 'if then elif else fi for while until do done case esac function select time';
const yshKeywords = 'if elif else for while case var const setvar setglobal call proc func';

/** In a fence, nothing that a script's author wrote can act as Markdown. */
function fenced(text: string, language: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return text.trim() === '' ? '' : `${fence}${language}\n${text.trim()}\n${fence}\n`;
}

export function hover(document: Document, offset: number, library: Library): Hover | null {
  const { program, source, file } = document;
  const token = file.script.marks
    .filter(({ start, end }) => start <= offset && offset < end)
    .reduce<(typeof file.script.marks)[number] | null>(
      (a, b) => (a && a.end - a.start < b.end - b.start ? a : b),
      null,
    );
  const span =
    program.main.symbols.at(offset) ??
    (token && /^(keyword|function)$/.test(token.kind) ? token : null);
  if (span === null) return null;

  const name = source.slice(span);
  const defined = definitionOf(program, offset);
  const methods = [...library.methods.values()].flatMap((ofType) => ofType.get(name) ?? []);
  const routine =
    token?.kind === 'function' ? (library.functions.get(name) ?? methods.at(0)) : undefined;
  const isTopic = token?.kind === 'keyword' || library.builtins.has(name) || /^[A-Z_]/.test(name);
  const help = isTopic ? (readEmbedded(`files/help/${name}`)?.toString('latin1') ?? '') : '';
  const { heading, doc } = defined
    ? describe(...defined)
    : { heading: routine?.synopsis ?? '', doc: routine?.summary ?? help };
  const value = fromBytes(fenced(heading, 'sh') + fenced(doc, 'text'));
  return value === ''
    ? null
    : { contents: { kind: MarkupKind.Markdown, value }, range: rangeOf(source, span) };
}

/** It goes by the text before the cursor, since a line that is being typed seldom parses. */
export function completions(
  document: Document,
  offset: number,
  library: Library,
): CompletionItem[] {
  const { source, file } = document;
  const isYsh = file.language === 'ysh';
  const before = source.text.slice(source.lineSpan(offset).start, offset);
  const routines = (
    entries: Iterable<[string, Routine]>,
    kind: CompletionItemKind,
  ): CompletionItem[] =>
    [...new Map(entries)].map(([label, { synopsis, summary }]) => ({
      label,
      kind,
      detail: synopsis,
      documentation: summary,
    }));

  if (file.script.comments.some(({ start, end }) => start < offset && offset <= end)) return [];
  if (/(\$\{?[#!]?|@)\w*$/.test(before)) return defined(document, offset, 'variable');
  const arrow = isYsh ? /[\w\])'"](\.|->)\w*$/.exec(before)?.[1] : undefined;
  if (arrow !== undefined) {
    const methods = [...library.methods.values()].flatMap((ofType) => [...ofType]);
    return routines(
      methods.filter(([, { mutates }]) => mutates === (arrow === '->')),
      CompletionItemKind.Method,
    );
  }
  const inExpression =
    isYsh &&
    /[$@]\[[^\]]*$|(^|[^$<>])\([^)]*$|^\s*(var|const|setvar|setglobal|call|=)\s/.test(before);
  if (inExpression)
    return [
      ...defined(document, offset, 'variable'),
      ...routines(library.functions, CompletionItemKind.Function),
    ];
  if (!/(^|[;|&({`!]|\b(if|then|elif|else|while|do))\s*[\w-]*$/.test(before)) return [];
  return [
    ...defined(document, offset, 'command'),
    ...[...library.builtins].map((label) => ({
      label,
      kind: CompletionItemKind.Function,
      detail: 'builtin',
    })),
    ...(isYsh ? yshKeywords : shellKeywords)
      .split(' ')
      .map((label) => ({ label, kind: CompletionItemKind.Keyword })),
  ];
}

function defined(
  { program }: Document,
  offset: number,
  space: 'variable' | 'command',
): CompletionItem[] {
  const items = new Map<string, CompletionItem>();
  for (const unit of program.units.values()) {
    for (const use of unit.symbols.occurrences) {
      const { scope } = use;
      const isVisible =
        scope === null || (unit === program.main && scope.start <= offset && offset <= scope.end);
      if (use.space !== space || use.role === 'read' || !isVisible || items.has(use.name)) continue;
      const kind = space === 'command' ? CompletionItemKind.Function : CompletionItemKind.Variable;
      items.set(use.name, { label: fromBytes(use.name), kind });
    }
  }
  return [...items.values()];
}
