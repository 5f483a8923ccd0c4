import type { Script } from '../../parse/script.ts';
import type { AndOr, Command, List, Pipeline } from '../../syntax/commands.ts';
import { printCommand } from './commands.ts';
import { Printer, type Style } from './printer.ts';

export function printScript(script: Script, style: Style = {}): string {
  const p = new Printer(script, style);
  printLines(p, script.tree, 0);
  p.newline(0, script.source.text.length);
  return p.page.finish();
}

/** Each command on a line of its own. */
export function printLines(p: Printer, { commands }: List, level: number): void {
  for (const command of commands) {
    p.newline(level, p.layout.ellipses.get(command.start) ?? command.start);
    printStatement(p, command);
  }
}

/** A command of a list. One that starts with `...` keeps the lines that its author chose. */
function printStatement(p: Printer, command: Command): void {
  const start = p.layout.ellipses.get(command.start);
  if (start === undefined) return printCommand(p, command);
  const next = p.layout.nextToken(command.end);
  p.copy({ start, end: p.layout.text[next] === ';' ? next + 1 : command.end });
}

/** Whether a body stays on the line that opens it: it has one command at most, and stood there. */
export function staysInline(p: Printer, body: List): boolean {
  const { layout } = p;
  const closer = layout.closerAfter(body.end);
  if (body.commands.length > 1 || layout.ellipses.has(body.start)) return false;
  if (body.commands.length > 0 && layout.startsLine(body.start)) return false;
  return !layout.breaksLine(body.end, closer) && !p.owesComment(body.start);
}

/** How a body is set off from its brackets when all is on one line. */
export type Padding = 'none' | 'space' | 'semicolon' | 'braces';

/** The body of a construct whose own lines are at `level`, up to where its closer goes. */
export function printBody(p: Printer, body: List, level: number, padding: Padding): void {
  if (staysInline(p, body)) printInline(p, body, padding);
  else printBlock(p, body, level);
}

export function printInline(p: Printer, body: List, padding: Padding): void {
  const only = body.commands.at(0);
  if (padding !== 'none') p.write(' ');
  if (only === undefined) return;
  printCommand(p, only);
  // YSH needs no semicolon before a brace. Elsewhere, only the author knows.
  const keepsSemicolon = !p.isYsh && p.layout.text[p.layout.nextToken(only.end)] === ';';
  const isEnded = padding === 'semicolon' || (padding === 'braces' && keepsSemicolon);
  if (isEnded && only.kind !== 'background') p.write(';');
  if (padding !== 'none') p.write(' ');
}

export function printBlock(p: Printer, body: List, level: number): void {
  const { layout } = p;
  const closer = layout.closerAfter(body.end);
  printLines(p, body, level + 1);
  // A comment in line with `elif` or `else` is about that branch.
  const introduces = layout.text.startsWith('el', closer) && layout.startsLine(closer);
  const margin = introduces ? layout.indentation(closer) : null;
  p.newline(level, closer, ({ start }) =>
    layout.indentation(start) === margin ? level : level + 1,
  );
}

export function printAndOr(p: Printer, { commands, operators }: AndOr): void {
  const links: Command[] = [];
  const joints: string[] = [];
  commands.forEach((command, index) => {
    if (index > 0) joints.push(operators[index - 1]);
    // A pipeline's lines are indented no further than those of the list around it.
    const isBare =
      command.kind === 'pipeline' &&
      command.stages.length > 1 &&
      command.start === command.stages[0].start;
    links.push(...(isBare ? command.stages : [command]));
    if (isBare) joints.push(...pipesOf(command));
  });
  printChain(p, links, joints);
}

function pipesOf({ withStderr }: Pipeline): string[] {
  return withStderr.map((both) => (both ? '|&' : '|'));
}

export function printPipeline(p: Printer, node: Pipeline): void {
  const { stages, negated, time } = node;
  const prefix = [time && 'time', time === 'posix' && '-p', (negated || null) && '!'];
  const written = prefix.filter((word) => word).join(' ');
  // `! !` cancels out, but a pipeline with no stages must still say something.
  p.write(written === '' && stages.length < 2 ? '! !' : written);
  if (stages.length === 0) return;
  if (written !== '' || stages.length < 2) p.write(' ');
  printChain(p, stages, pipesOf(node));
}

/** Operators end lines, and what follows a break is indented once. */
function printChain(p: Printer, commands: Command[], operators: string[]): void {
  const first = p.page.level;
  let level = first;
  commands.forEach((command, index) => {
    if (index > 0) {
      p.write(` ${operators[index - 1]}`);
      if (p.layout.breaksLine(commands[index - 1].end, command.start)) {
        p.newline((level = first + 1), command.start);
      } else {
        p.write(' ');
        p.page.level = level;
      }
    }
    printCommand(p, command);
  });
}
