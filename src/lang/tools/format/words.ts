import { staticContext } from '../../parse/context.ts';
import { parseScript } from '../../parse/script.ts';
import type { List } from '../../syntax/commands.ts';
import { childrenOf, type Node } from '../../syntax/walk.ts';
import type { CommandSub } from '../../syntax/words.ts';
import type { Source, Span } from '../../text/source.ts';
import { printArith } from './arithmetic.ts';
import { printParenthesized } from './commands.ts';
import { printExpression } from './expressions.ts';
import { printScript } from './lists.ts';
import { needsBackquotes } from './meaning.ts';
import type { Printer } from './printer.ts';

/** Items with a blank before each, or a line continuation where the author had one. */
export function printSpaced<T extends Span>(
  p: Printer,
  from: number,
  items: T[],
  print: (p: Printer, item: T) => void,
  level: number = p.page.level + 1,
): void {
  let done = from;
  for (const item of items) {
    // A word may end in a continuation, which is not part of its text.
    const gapStart = p.layout.text.endsWith('\\\n', done) ? done - 1 : done;
    if (p.layout.breaksLine(gapStart, item.start)) p.continueLine(level);
    else p.write(' ');
    print(p, item);
    done = item.end;
  }
}

/** A word or a part of one. Its text stays; the code inside it is formatted. */
export function printWord(p: Printer, node: Node): void {
  switch (node.kind) {
    case 'command-sub':
      return printCommandSub(p, node);
    case 'process-sub':
      return printSubList(p, node.open, node.body);
    case 'arith-sub':
      return printArith(p, '$((', node.expr, '))');
    case 'array':
      return printElements(p, node, '(', node.items, ')');
    case 'expr-sub':
      return node.format === undefined ? printExpression(p, node) : p.copy(node);
    case 'splice':
      return printExpression(p, node);
    default:
      return printAround(p, node);
  }
}

function printAround(p: Printer, node: Node): void {
  const children = childrenOf(node);
  let done = node.start;
  for (const child of children) {
    if (child.start < done) return p.copy({ start: done, end: node.end });
    p.copy({ start: done, end: child.start });
    printWord(p, child);
    done = child.end;
  }
  // A continuation at the end of a word is not part of it.
  let { end } = node;
  const mayContinue = node.kind === 'literal' || children.length > 0;
  while (mayContinue && end > done && p.layout.text.endsWith('\\\n', end)) end -= 2;
  p.copy({ start: done, end });
}

function printCommandSub(p: Printer, node: CommandSub): void {
  const { open, body } = node;
  if (body instanceof Error || open.startsWith('${')) return p.copy(node);
  if (open === '`' && (p.usesAliases || needsBackquotes(node, p.source))) return p.copy(node);
  if (node.source !== null) return printEscaped(p, node, node.source);
  if (open !== '`') return printSubList(p, open, body);
  // A backquote ends a comment or a here-document, as a parenthesis would not.
  const isDelicate = p.layout.hasComment(node) || p.source.slice(node).includes('<<');
  if (isDelicate || p.layout.text[node.start - 1] === '$') p.copy(node);
  else printSubList(p, '$(', body);
}

/** Backquotes with backslashes in them become `$(…)` if that fits on a line. */
function printEscaped(p: Printer, node: CommandSub, source: Source): void {
  const inner = parseScript(source, staticContext('osh'));
  const text = /#|<<|^\s*\(/.test(source.text) ? '\n' : printScript(inner).slice(0, -1);
  const isPlain = !/\n|\\$/.test(text) && !p.layout.breaksLine(node.start, node.end);
  if (isPlain && p.layout.text[node.start - 1] !== '$') p.write(`$(${text})`);
  else p.copy(node);
}

/** The here-documents of the line around a substitution wait until it has ended. */
export function printSubList(p: Printer, opener: string, body: List): void {
  const waiting = p.hereDocs;
  p.hereDocs = [];
  printParenthesized(p, opener, body);
  p.hereDocs = [...waiting, ...p.hereDocs];
}

/** The words of an array or a List, on the lines where they stood. */
export function printElements(
  p: Printer,
  span: Span,
  opener: string,
  items: Node[],
  closer: string,
): void {
  const { level } = p.page;
  const pad = closer === '|' ? ' ' : '';
  let done = span.start;
  p.write(opener);
  for (const item of items) {
    if (p.layout.breaksLine(done, item.start)) p.newline(level + 1, item.start);
    else p.write(done === span.start ? pad : ' ');
    printWord(p, item);
    done = item.end;
  }
  if (p.layout.breaksLine(done, span.end)) p.newline(level, span.end - 1, () => level + 1);
  else p.write(pad);
  p.write(closer);
}
