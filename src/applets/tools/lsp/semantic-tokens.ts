import { type SemanticTokens, SemanticTokensBuilder } from 'vscode-languageserver';
import { flatten, type TokenKind } from '../../../lang/syntax/highlight.ts';
import type { Document } from './document.ts';
import { rangeOf } from './positions.ts';

const standardTypes: Partial<Record<TokenKind, string>> = {
  comment: 'comment',
  keyword: 'keyword',
  constant: 'keyword',
  operator: 'operator',
  redirect: 'operator',
  command: 'function',
  function: 'function',
  string: 'string',
  escape: 'string',
  variable: 'variable',
  parameter: 'parameter',
  property: 'property',
  type: 'type',
  number: 'number',
  regex: 'regexp',
};

export const tokenTypes = [...new Set(Object.values(standardTypes))];

export function semanticTokens({ source, file }: Document): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const token of flatten(file.script.marks)) {
    const type = tokenTypes.indexOf(standardTypes[token.kind] ?? '');
    // A client need not accept a token that spans lines.
    for (
      let start = token.start;
      type >= 0 && start < token.end;
      start = source.lineSpan(start).end + 1
    ) {
      const range = rangeOf(source, {
        start,
        end: Math.min(token.end, source.lineSpan(start).end),
      });
      const { line, character } = range.start;
      if (range.end.character > character)
        builder.push(line, character, range.end.character - character, type, 0);
    }
  }
  return builder.build();
}
