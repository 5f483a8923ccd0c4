import type { ForEach, Func, Proc, YshCase, YshCaseArm } from '../../syntax/ysh.ts';
import { printBraces, printDoDone, printLoopWords } from './compound.ts';
import { printExpression, printExpressionIn } from './expressions.ts';
import type { Printer } from './printer.ts';
import { printWord } from './words.ts';

export function printForEach(p: Printer, { names, iterable, body, end }: ForEach): void {
  const { level } = p.page;
  p.write(`for ${names.map(({ name }) => name).join(', ')} in`);
  if (Array.isArray(iterable)) printLoopWords(p, iterable);
  else {
    p.write(' ');
    const keyword = p.layout.nextToken(names[names.length - 1].end);
    printExpressionIn(p, p.layout.nextToken(keyword + 'in'.length), iterable);
  }
  if (p.layout.text[end - 1] !== '}') return printDoDone(p, body, level);
  p.write(' ');
  printBraces(p, body, level);
}

export function printRoutine(p: Printer, node: Proc | Func): void {
  const { level } = p.page;
  const isTyped = p.layout.text.startsWith('typed', node.start);
  p.write(`${isTyped ? 'typed ' : ''}${node.kind} ${node.name.name}`);
  if (node.signature !== null) {
    if (node.kind === 'proc') p.write(' ');
    printExpression(p, node.signature);
  }
  if (node.kind === 'func' && node.returns !== null) {
    const arrow = p.layout.text.slice(node.signature.end, node.returns.start).trim();
    p.write(arrow === '=>' ? ' => ' : `${arrow} `);
    printExpression(p, node.returns);
  }
  p.write(' ');
  printBraces(p, node.body, level);
}

export function printYshCase(p: Printer, { start, end, subject, arms }: YshCase): void {
  const { level } = p.page;
  p.write('case ');
  printExpressionIn(p, p.layout.nextToken(start + 'case'.length), subject);
  p.write(' {');
  for (const arm of arms) {
    p.newline(level + 1, arm.start);
    printPattern(p, arm);
    p.write(' ');
    printBraces(p, arm.body, level + 1);
  }
  p.newline(level, end - 1, () => level + 1);
  p.write('}');
}

function printPattern(p: Printer, { start, pattern }: YshCaseArm): void {
  switch (pattern.kind) {
    case 'else':
      return p.write('(else)');
    case 'eggex':
      return p.copy(pattern);
    case 'globs':
      return pattern.words.forEach((word, index) => {
        if (index > 0) p.write(' | ');
        printWord(p, word);
      });
    case 'values': {
      let open = start;
      return pattern.exprs.forEach((expr, index) => {
        if (index > 0) p.write(' | ');
        const bar = p.layout.nextToken(printExpressionIn(p, open, expr));
        open = p.layout.nextToken(bar + 1);
      });
    }
  }
}
