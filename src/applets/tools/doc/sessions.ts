// Blocks that show commands with their output.
//
// In a `session-osh` block, a command starts with `$ ` and goes on in lines that start with `> `.
// An `output-osh COMMAND` block shows only the output of a command.
import type { Token } from 'markdown-it';
import { fenceInfo, lineOf } from './page.ts';

export type ShellName = 'bash' | 'osh' | 'ysh';

export interface Step {
  /** Null for text before the first prompt. */
  command: string | null;
  /** The line of the command, and of its output, counted from 1. */
  line: number;
  outputLine: number;
  output: string[];
}

export interface Session {
  shell: ShellName;
  /** The commands are not shown. */
  hidden: boolean;
  fence: Token;
  steps: Step[];
}

const prompt = /^\$( |$)/;
const continuation = /^>( |$)/;

export function readSession(fence: Token): Session | null {
  if (fence.type !== 'fence') return null;
  const { language, rest } = fenceInfo(fence);
  const [, kind, name] = /^(session|output)-(bash|osh|ysh)$/.exec(language) ?? [];
  if (name === undefined) return null;
  const [shell, line] = [name as ShellName, lineOf(fence)];
  if (kind === 'session')
    return { shell, hidden: false, fence, steps: readSteps(fence.content, line + 1) };
  const step = { command: rest, line, outputLine: line + 1, output: linesOf(fence.content) };
  return { shell, hidden: true, fence, steps: [step] };
}

export function readSteps(text: string, firstLine = 1): Step[] {
  const steps: Step[] = [];
  linesOf(text).forEach((content, index) => {
    const [last, line] = [steps.at(-1), firstLine + index];
    if (prompt.test(content)) {
      steps.push({ command: content.slice(2), line, outputLine: line + 1, output: [] });
    } else if (last === undefined) {
      steps.push({ command: null, line, outputLine: line, output: [content] });
    } else if (last.output.length === 0 && continuation.test(content)) {
      last.command += `\n${content.slice(2)}`;
      last.outputLine++;
    } else {
      last.output.push(content);
    }
  });
  return steps;
}

/** Whether these lines, written after a command, would be read back as its output. */
export function readsAsOutput(lines: string[], { hidden, fence }: Session): boolean {
  if (lines.some((line) => line.trimStart().startsWith(fence.markup))) return false;
  return hidden || !(lines.some((line) => prompt.test(line)) || continuation.test(lines[0] ?? ''));
}

function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}
