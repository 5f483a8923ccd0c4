import type { Source, Span } from '../text/source.ts';
import type { List } from './commands.ts';
import type { Node } from './walk.ts';
import { childrenOf } from './walk.ts';
import type { WordPart } from './words.ts';

/** A here-document's delimiter: its word without quotes, and with nothing expanded. */
export function delimiterOf(parts: WordPart[], source: Source): string {
  const spell = (part: WordPart): string => {
    if (part.kind === 'double-quoted') return delimiterOf(part.parts, source);
    return 'text' in part ? part.text : source.slice(part);
  };
  return parts.map(spell).join('');
}

export function hasQuotes(parts: WordPart[]): boolean {
  return parts.some(({ kind }) => kind === 'escaped' || kind.endsWith('-quoted'));
}

/** The text of `span`, with `replace` applied to each of `pieces`, which lie in it in order. */
export function splice<T extends Span>(
  source: Source,
  span: Span,
  pieces: readonly T[],
  replace: (piece: T) => string,
  keep: (text: string) => string = (text) => text,
): string {
  let text = '';
  let done = span.start;
  for (const piece of pieces) {
    text += keep(source.text.slice(done, piece.start)) + replace(piece);
    done = piece.end;
  }
  return text + keep(source.text.slice(done, span.end));
}

/** A word, or a piece of one, as bash remembers it. */
export function printWord(node: Node, source: Source, printList: (list: List) => string): string {
  const print = (child: Node): string => printWord(child, source, printList);
  const written = source.slice(node);
  switch (node.kind) {
    case 'literal':
      return node.text;
    case 'single-quoted':
      return written[0] === '$' ? `'${node.text.replaceAll("'", "'\\''")}'` : written;
    case 'array':
      return `(${node.items.map(print).join(' ')})`;
    case 'command-sub':
    case 'process-sub': {
      const isApart = node.kind === 'command-sub' && node.source !== null;
      if (written[0] === '`')
        return written.replace(/\\[^]/g, (pair) => (pair[1] === '\n' ? '' : pair));
      // Bash parses a body that starts right after `$(` with a parenthesis only when it runs.
      if (node.body instanceof Error || isApart || !/^[$<>]\((?!\()/.test(written)) return written;
      const body = printList(node.body);
      return `${node.open}${body[0] === '(' ? ' ' : ''}${body})`;
    }
    case 'expr-sub':
    case 'splice':
      return written;
    default: {
      const joined = (text: string): string => text.replaceAll('\\\n', '');
      const text = splice(source, node, childrenOf(node), print, joined);
      return node.kind === 'double-quoted' ? text.replace(/^\$/, '') : text;
    }
  }
}
