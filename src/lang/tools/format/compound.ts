import type {
  Case,
  CaseArm,
  Command,
  For,
  ForArith,
  If,
  List,
  While,
} from '../../syntax/commands.ts';
import { walkInSource } from '../../syntax/walk.ts';
import type { Word } from '../../syntax/words.ts';
import { spacedArith } from './arithmetic.ts';
import { printCommand } from './commands.ts';
import { printBlock, printBody, printInline, printLines, staysInline } from './lists.ts';
import type { Printer } from './printer.ts';
import { printSpaced, printWord } from './words.ts';

export function printBraces(p: Printer, body: List, level: number): void {
  p.write('{');
  printBody(p, body, level, 'braces');
  p.write('}');
}

/** Whether the body of a construct that ends at `end` is in braces, and not closed by a keyword. */
function hasBraces(p: Printer, end: number): boolean {
  return p.layout.text[end - 1] === '}';
}

/** The keyword, the condition, and the `then`, `do` or `{` that ends it. */
function printHead(p: Printer, keyword: string, condition: Command, opener: string): void {
  const { level } = p.page;
  const commands = condition.kind === 'list' ? condition.commands : [condition];
  p.write(keyword);
  if (condition.kind === 'list' && (commands.length > 1 || p.owesComment(condition.start))) {
    if (opener !== '{') {
      printBlock(p, condition, level);
      return p.write(opener);
    }
    printLines(p, condition, level + 1);
  } else {
    p.write(' ');
    printCommand(p, condition);
  }
  const needsSemicolon = opener !== '{' && commands.at(-1)?.kind !== 'background';
  p.write(`${needsSemicolon ? ';' : ''} ${opener}`);
}

export function printIf(p: Printer, { arms, otherwise, end }: If): void {
  const { level } = p.page;
  const braces = hasBraces(p, end);
  const printBranch = (body: List): void =>
    printBody(p, body, level, braces ? 'braces' : 'semicolon');
  const closer = braces ? '} ' : '';
  arms.forEach(({ condition, body }, index) => {
    printHead(p, index === 0 ? 'if' : `${closer}elif`, condition, braces ? '{' : 'then');
    printBranch(body);
  });
  if (otherwise !== null) {
    p.write(braces ? '} else {' : 'else');
    printBranch(otherwise);
  }
  p.write(braces ? '}' : 'fi');
}

export function printWhile(p: Printer, { until, condition, body, end }: While): void {
  const { level } = p.page;
  const braces = hasBraces(p, end);
  printHead(p, until ? 'until' : 'while', condition, braces ? '{' : 'do');
  printBody(p, body, level, braces ? 'braces' : 'semicolon');
  p.write(braces ? '}' : 'done');
}

export function printDoDone(p: Printer, body: List, level: number): void {
  p.write('; do');
  printBody(p, body, level, 'semicolon');
  p.write('done');
}

export function printFor(p: Printer, { kind, name, words, body }: For): void {
  const { level } = p.page;
  p.write(`${kind} ${name}${words === null ? '' : ' in'}`);
  printLoopWords(p, words ?? []);
  printDoDone(p, body, level);
}

export function printLoopWords(p: Printer, words: Word[]): void {
  const first = words.at(0);
  if (first === undefined) return;
  const before = first.start - p.layout.indentation(first.start).length - 1;
  printSpaced(p, before, words, printWord);
}

export function printForArith(p: Printer, { init, test, step, body }: ForArith): void {
  const { level } = p.page;
  const clauses = [init, test, step].map(
    (expr) => spacedArith(p, expr) ?? p.source.slice(expr).trim(),
  );
  p.write(`for ((${clauses.join('; ')}))`);
  printDoDone(p, body, level);
}

export function printCase(p: Printer, node: Case): void {
  const { level } = p.page;
  const isOneLine = !p.layout.breaksLine(node.start, node.end) && !p.owesComment(node.end);
  const staysOneLine = isOneLine && node.arms.every(({ body }) => isFlat(body));
  const armLevel = p.indentCases ? level + 1 : level;
  p.write('case ');
  printWord(p, node.subject);
  p.write(' in');
  const moveTo = (offset: number, at: number): void => {
    if (staysOneLine) return p.write(' ');
    const margin = p.layout.indentation(offset).length;
    const isDeeper = (start: number): boolean => p.layout.indentation(start).length > margin;
    const follows = offset > (node.arms.at(0)?.start ?? offset);
    p.newline(at, offset, ({ start }) => (follows && isDeeper(start) ? armLevel + 1 : armLevel));
  };
  for (const arm of node.arms) {
    moveTo(arm.start, armLevel);
    printArm(p, arm, armLevel);
  }
  moveTo(node.end - 'esac'.length, level);
  p.write('esac');
}

/** Whether a body that stood on one line will be printed on one. */
function isFlat(body: List): boolean {
  let flat = true;
  walkInSource(body, (node) => {
    flat &&= node.kind !== 'list' || node.commands.length < 2;
    return flat;
  });
  return flat;
}

function printArm(p: Printer, { patterns, body, terminator }: CaseArm, level: number): void {
  if (p.source.slice(patterns[0]) === 'esac') p.write('(');
  patterns.forEach((pattern, index) => {
    if (index > 0) {
      p.write(' |');
      if (p.layout.breaksLine(patterns[index - 1].end, pattern.start)) p.continueLine(level + 1);
      else p.write(' ');
    }
    printWord(p, pattern);
  });
  p.write(')');
  const closer = p.layout.closerAfter(body.end);
  const isBare = body.commands.length === 0 && !p.owesComment(closer);
  const endsCase =
    terminator === null && body.commands.length === 1 && !p.layout.startsLine(body.start);
  if (isBare || endsCase || staysInline(p, body)) printInline(p, body, 'space');
  else {
    printLines(p, body, level + 1);
    p.newline(level + 1, terminator === null ? body.end : closer);
  }
  p.write(terminator ?? ';;');
}
