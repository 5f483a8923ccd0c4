import type { Command, Cond, FunctionDef, List, Redirect, Simple } from '../../syntax/commands.ts';
import type { Node } from '../../syntax/walk.ts';
import { printArith } from './arithmetic.ts';
import {
  printBraces,
  printCase,
  printFor,
  printForArith,
  printIf,
  printWhile,
} from './compound.ts';
import { printExpression } from './expressions.ts';
import { printAndOr, printBlock, printInline, printPipeline, staysInline } from './lists.ts';
import type { Printer } from './printer.ts';
import { printSpaced, printWord } from './words.ts';
import { printForEach, printRoutine, printYshCase } from './ysh.ts';

export function printCommand(p: Printer, node: Command): void {
  switch (node.kind) {
    case 'simple':
      return printSimple(p, node);
    case 'list':
      return node.commands.forEach((command) => printCommand(p, command));
    case 'background':
      printCommand(p, node.command);
      return p.write(' &');
    case 'pipeline':
      return printPipeline(p, node);
    case 'and-or':
      return printAndOr(p, node);
    case 'redirected':
      printCommand(p, node.command);
      return printSpaced(p, node.command.end, node.redirects, printItem);
    case 'group':
      return printBraces(p, node.body, p.page.level);
    case 'subshell':
      return printParenthesized(p, '(', node.body);
    case 'if':
      return printIf(p, node);
    case 'while':
      return printWhile(p, node);
    case 'for':
    case 'select':
      return printFor(p, node);
    case 'for-arith':
      return printForArith(p, node);
    case 'case':
      return printCase(p, node);
    case 'function':
      return printFunction(p, node);
    case 'arith-command':
      return printArith(p, '((', node.expr, '))');
    case 'cond-command':
      p.write('[[ ');
      printCond(p, node.expr, p.page.level + 1);
      return p.write(' ]]');
    case 'coproc':
      p.write(node.name === null ? 'coproc ' : `coproc ${p.source.slice(node.name)} `);
      return printCommand(p, node.body);
    case 'for-each':
      return printForEach(p, node);
    case 'ysh-case':
      return printYshCase(p, node);
    case 'proc':
    case 'func':
      return printRoutine(p, node);
    default:
      return printExpression(p, node);
  }
}

/** A subshell or a substitution. */
export function printParenthesized(p: Printer, opener: string, body: List): void {
  const { level } = p.page;
  p.write(opener);
  if (staysInline(p, body)) {
    // Without the blank, two parentheses would start arithmetic.
    if (p.layout.text[body.start] === '(') p.write(' ');
    printInline(p, body, 'none');
  } else printBlock(p, body, level);
  p.write(')');
}

function printSimple(p: Printer, node: Simple): void {
  const { assignments, words, redirects, typedArgs, block } = node;
  const [first, ...rest] = [...assignments, ...words, ...redirects, typedArgs, block]
    .filter((item) => item !== null)
    .sort((a, b) => a.start - b.start);
  const { level } = p.page;
  printItem(p, first);
  printSpaced(p, first.end, rest, printItem, level + 1);
}

function printItem(p: Printer, item: Node): void {
  if (item.kind === 'redirect') printRedirect(p, item);
  else if (item.kind === 'group') printBraces(p, item.body, p.page.level);
  else if (item.kind === 'arg-list') printExpression(p, item);
  else printWord(p, item);
}

function printRedirect(p: Printer, node: Redirect): void {
  const { op, fd, target } = node;
  const isHereDoc = op === '<<' || op === '<<-';
  const wouldMerge = /^[<>&|-]/.test(p.source.slice(target)) && !op.endsWith('&');
  const isSpaced = p.isYsh && !op.endsWith('&') && !isHereDoc && fd === null;
  p.write(`${typeof fd === 'string' ? `{${fd}}` : (fd ?? '')}${op}`);
  if (p.layout.breaksLine(node.start, target.start)) p.continueLine(p.page.level + 1);
  else if (wouldMerge || isSpaced || target.parts.at(0)?.kind === 'process-sub') p.write(' ');
  if (!isHereDoc) return printWord(p, target);
  p.copy(target);
  p.hereDocs.push(node);
}

function printFunction(p: Printer, { start, name, body }: FunctionDef): void {
  const hasKeyword = start < name.start;
  const hasParens = /^\([\s\\]*\)/.test(
    p.layout.text.slice(p.layout.nextToken(name.end), body.start),
  );
  p.write(`${hasKeyword ? 'function ' : ''}${p.source.slice(name)}`);
  if (hasParens) p.write(/[?*+@!=]$/.test(p.source.slice(name)) ? ' ()' : '()');
  p.write(' ');
  printCommand(p, body);
}

function printCond(p: Printer, node: Cond, level: number): void {
  switch (node.kind) {
    case 'cond-word':
      return printWord(p, node.word);
    case 'cond-unary':
      p.write(`${node.op} `);
      return printWord(p, node.operand);
    case 'cond-binary':
      printWord(p, node.left);
      p.write(` ${node.op} `);
      return printWord(p, node.right);
    case 'cond-not':
      p.write('! ');
      return printCond(p, node.operand, level);
    case 'cond-group': {
      // A parenthesis next to a regular expression could be taken for part of it.
      const pad = /=~/.test(p.source.slice(node)) ? ' ' : '';
      p.write(`(${pad}`);
      printCond(p, node.inner, level);
      return p.write(`${pad})`);
    }
    case 'cond-logic':
      printCond(p, node.left, level);
      p.write(` ${node.op}`);
      if (p.layout.breaksLine(node.left.end, node.right.start)) p.newline(level, node.right.start);
      else p.write(' ');
      return printCond(p, node.right, level);
  }
}
