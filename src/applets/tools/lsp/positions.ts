// The protocol counts UTF-16 units in a line; the parser counts bytes in the file.
import type { Position, Range, TextEdit } from 'vscode-languageserver';
import { partitionPoint } from '../../../lang/tools/analysis/sorted.ts';
import type { Edit } from '../../../lang/text/edits.ts';
import type { Source, Span } from '../../../lang/text/source.ts';
import { fromBytes, toBytes } from '../../../lang/text/utf8.ts';

const lineTables = new WeakMap<Source, number[]>();

/** Where each line starts. For the protocol, unlike the shell, a lone CR ends a line too. */
function lineStarts(source: Source): number[] {
  let starts = lineTables.get(source);
  if (starts === undefined) {
    const breaks = [...source.text.matchAll(/\r\n?|\n/g)];
    starts = [0, ...breaks.map((found) => found.index + found[0].length)];
    lineTables.set(source, starts);
  }
  return starts;
}

function positionAt(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  const line = partitionPoint(starts, (start) => start <= offset) - 1;
  return { line, character: fromBytes(source.text.slice(starts[line], offset)).length };
}

export function rangeOf(source: Source, { start, end }: Span): Range {
  const last = source.text.length;
  return {
    start: positionAt(source, Math.min(start, last)),
    end: positionAt(source, Math.min(end, last)),
  };
}

export function offsetAt(source: Source, { line, character }: Position): number {
  const starts = lineStarts(source);
  if (line >= starts.length) return source.text.length;
  const text = source.text.slice(starts[line], starts.at(line + 1)).replace(/[\r\n]+$/, '');
  return starts[line] + toBytes(fromBytes(text).slice(0, character)).length;
}

export function textEditOf(source: Source, edit: Edit): TextEdit {
  return { range: rangeOf(source, edit), newText: fromBytes(edit.text) };
}
