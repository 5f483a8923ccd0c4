/**
 * YSH's expressions are printed token by token, so that parentheses and line breaks stay where the
 * author put them. The tree says only what each token is.
 */

import { childrenOf, type Node } from '../../syntax/walk.ts';
import type { Expr } from '../../syntax/ysh.ts';
import type { Printer } from './printer.ts';
import { printElements, printSubList, printWord } from './words.ts';

const token = /[$@^]?\[|\w+|\.\.\.|[(){}\],;:]|[^\s\w()[\]{},;:#\\]+/y;

/** The nodes whose operators have a blank on each side. */
const infix = new Set<Node['kind']>([
  'binary',
  'compare',
  'logical',
  'ternary',
  'range',
  'var-decl',
  'mutation',
  'expr-command',
  'return-value',
]);

/** A statement, an argument list or anything else that is made of expressions. */
export function printExpression(p: Printer, node: Node): void {
  new ExpressionPrinter(p, node.start).node(node);
}

/** `expr` with all its parentheses, the first of which is at `open`. Returns where they end. */
export function printExpressionIn(p: Printer, open: number, expr: Expr): number {
  const printer = new ExpressionPrinter(p, open);
  printer.tokens(expr.start, null);
  printer.node(expr);
  return printer.closeBrackets();
}

class ExpressionPrinter {
  /** The indentation of the line on which each open bracket stands. */
  private readonly brackets: number[] = [];
  private readonly level: number;
  private previous = '';
  private wantsSpace = false;

  constructor(
    private readonly p: Printer,
    private done: number,
  ) {
    this.level = p.page.level;
  }

  node(node: Node): void {
    if (this.leaf(node)) return;
    for (const child of childrenOf(node).toSorted((a, b) => a.start - b.start)) {
      // The `x` of `{x}` is both key and value.
      if (child.start < this.done) continue;
      this.tokens(child.start, node);
      this.node(child);
    }
    this.tokens(node.end, node);
  }

  closeBrackets(): number {
    while (this.brackets.length > 0) this.tokens(this.p.layout.nextToken(this.done) + 1, null);
    return this.done;
  }

  private leaf(node: Node): boolean {
    const print = this.leafPrinter(node);
    if (print === null) return false;
    this.separate(node.start, 'leaf', false);
    print();
    this.done = node.end;
    return true;
  }

  private leafPrinter(node: Node): (() => void) | null {
    const { p } = this;
    switch (node.kind) {
      case 'block-literal':
        return () => printSubList(p, '^(', node.body);
      case 'word-list': {
        const [opener, closer] = p.layout.text[node.start] === '%' ? ['%(', ')'] : [':|', '|'];
        return () => printElements(p, node, opener, node.words, closer);
      }
      case 'double-quoted':
      case 'param':
      case 'command-sub':
        return () => printWord(p, node);
      case 'single-quoted':
      case 'eggex':
      case 'int':
      case 'float':
        return () => p.copy(node);
      default:
        return null;
    }
  }

  /** Prints the punctuation and keywords of `parent` that come before `end`. */
  tokens(end: number, parent: Node | null): void {
    const { layout, page } = this.p;
    for (let start: number; (start = layout.nextToken(this.done)) < end;) {
      token.lastIndex = start;
      const text = (token.exec(layout.text)?.[0] ?? layout.text[start]).slice(0, end - start);
      const isInfix = parent !== null && infix.has(parent.kind) && !/^[(),:]$/.test(text);
      this.separate(start, text, isInfix);
      page.write(text);
      if (opens(text)) this.brackets.push(page.level);
      else if (closes(text)) this.brackets.pop();
      this.wantsSpace =
        isInfix || /^[,;]$/.test(text) || (text === ':' && parent?.kind === 'dict-entry');
      this.done = start + text.length;
    }
  }

  /** Writes what goes between the last token and the one at `start`. */
  private separate(start: number, text: string, isInfix: boolean): void {
    const { p, previous } = this;
    const bracket = this.brackets.at(-1);
    if (p.layout.breaksLine(this.done, start)) {
      if (bracket === undefined) p.continueLine(this.level + 1);
      else p.newline(closes(text) ? bracket : bracket + 1, start, () => bracket + 1);
    } else if (previous !== '' && !opens(previous) && !closes(text)) {
      const isTight =
        text === ',' || (text === ':' && !this.wantsSpace) || (text === ';' && previous !== ';');
      if (!isTight && (isInfix || this.wantsSpace || start > this.done)) p.write(' ');
    }
    this.previous = text;
    this.wantsSpace = false;
  }
}

function opens(text: string): boolean {
  return /[([{]$/.test(text);
}

function closes(text: string): boolean {
  return /^[)\]}]$/.test(text);
}
