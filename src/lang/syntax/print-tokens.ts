import type { ParseContext } from '../parse/context.ts';
import { Notes } from '../parse/marks.ts';
import { parseProgram } from '../parse/parser.ts';
import type { Source } from '../text/source.ts';
import { flatten } from './highlight.ts';

/** One line for each token: its line and column, its kind and its text. Throws ParseError. */
export function printTokens(source: Source, context: ParseContext): string {
  const notes = new Notes();
  parseProgram(source, context, notes);
  const lines = flatten(notes.marks).map((token) => {
    const column = token.start - source.lineSpan(token.start).start + 1;
    const place = `${source.lineAt(token.start)}:${column}`;
    return `${place.padEnd(8)} ${token.kind.padEnd(10)} ${JSON.stringify(source.slice(token))}\n`;
  });
  return lines.join('');
}
