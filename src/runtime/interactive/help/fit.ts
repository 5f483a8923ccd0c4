/** Cards are laid out for 80 columns. A narrower window would break their lines within words. */

const DESCRIPTION_INDENT = '      ';

function fill(text: string, indent: string, columns: number): string {
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/)) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < columns) lines[last] += ` ${word}`;
    else lines.push(indent + word);
  }
  return lines.join('\n');
}

/** A row of a table has its term on one line, and its description below. */
function fitRow(row: string, columns: number): string {
  const parts = /^ {2}(\S.*?)\s{2,}(\S[^]*)/.exec(row);
  if (parts === null) return row;
  return `${fill(parts[1], '  ', columns)}\n${fill(parts[2], DESCRIPTION_INDENT, columns)}`;
}

function fitParagraph(paragraph: string, columns: number): string {
  const isCode = paragraph.startsWith('    ');
  if (isCode || paragraph.split('\n').every((line) => line.length <= columns)) return paragraph;
  if (!/^ /m.test(paragraph)) return fill(paragraph, '', columns);
  const rows = paragraph.split(/\n(?= {2}\S)/);
  return rows.map((row) => fitRow(row, columns)).join('\n');
}

/** Fills prose and tables anew where they are too wide. Code stays as it is. */
export function fitCard(card: string, columns: number): string {
  return card.replace(/.+(?:\n.+)*/g, (paragraph) => fitParagraph(paragraph, columns));
}
