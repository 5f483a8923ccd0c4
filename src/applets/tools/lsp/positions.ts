// The protocol counts UTF-16 units in a line; the parser counts bytes in the file.
import type { Position, Range, TextEdit } from 'vscode-languageserver';
import type { Edit } from '../../../lang/text/edits.ts';
import type { Source, Span } from '../../../lang/text/source.ts';
import { fromBytes, toBytes } from '../../../lang/text/utf8.ts';

function positionAt(source: Source, offset: number): Position {
  const before = source.text.slice(source.lineSpan(offset).start, offset);
  return { line: source.lineAt(offset) - 1, character: fromBytes(before).length };
}

export function rangeOf(source: Source, { start, end }: Span): Range {
  const last = source.text.length;
  return {
    start: positionAt(source, Math.min(start, last)),
    end: positionAt(source, Math.min(end, last)),
  };
}

export function offsetAt(source: Source, { line, character }: Position): number {
  const { text } = source;
  let start = 0;
  for (let count = 0; count < line; count++) {
    start = text.indexOf('\n', start) + 1;
    if (start === 0) return text.length;
  }
  return (
    start + toBytes(fromBytes(source.slice(source.lineSpan(start))).slice(0, character)).length
  );
}

export function textEditOf(source: Source, edit: Edit): TextEdit {
  return { range: rangeOf(source, edit), newText: fromBytes(edit.text) };
}
