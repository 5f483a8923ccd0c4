// `doc check`: runs what the pages show, and compares or updates the output.
import { diffArrays } from 'diff';
import { readFileSync, realpathSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { counted } from '../../../lang/text/message.ts';
import { UsageError } from '../failure.ts';
import { readConfig } from './config.ts';
import { isOn, lineOf, tokensOf, type Page } from './page.ts';
import { findSources, readPages } from './pages.ts';
import { Sandbox } from './replay.ts';
import { readSession, readsAsOutput, type Session, type Step } from './sessions.ts';

interface Options {
  update: boolean;
  timeout: number;
}

interface Example {
  session: Session;
  step: Step;
  command: string;
}

interface Difference extends Example {
  expected: string[];
  actual: string[];
}

type Complain = (line: number, message: string) => void;

/** Whether every example now holds. */
export async function check(source: string, { update, timeout }: Options): Promise<boolean> {
  if (!(timeout > 0 && timeout < 1e6))
    throw new UsageError('--timeout must be a number of seconds');
  const sources = findSources(source);
  let [total, failed, updated] = [0, 0, 0];
  for (const page of readPages(sources, readConfig(sources.folder).exclude_patterns)) {
    const complain: Complain = (line, message) => {
      failed++;
      console.log(`${page.path}:${line}: ${message}`);
    };
    const examples = examplesOf(page, complain);
    const isSeparate = isOn(page, 'separate_sessions');
    const differences: Difference[] = [];
    for (const group of Map.groupBy(examples, ({ session }) => isSeparate && session).values()) {
      differences.push(...(await runExamples(group, timeout, complain)));
    }
    const mendable = differences.filter(
      ({ actual, session }) => update && readsAsOutput(actual, session),
    );
    for (const difference of differences) {
      if (!mendable.includes(difference)) complain(difference.step.line, describe(difference));
    }
    if (mendable.length > 0) rewrite(page, mendable);
    total += examples.length;
    updated += mendable.length;
  }
  console.log(
    `${counted(total, 'command')}, ${failed} failed${update ? `, ${updated} updated` : ''}`,
  );
  return failed === 0;
}

function examplesOf(page: Page, complain: Complain): Example[] {
  const sessions = tokensOf(page).flatMap((token) => readSession(token) ?? []);
  return sessions.flatMap((session) =>
    session.steps.flatMap((step) => {
      if (step.command !== null) return { session, step, command: step.command };
      if (significant(step.output).length > 0)
        complain(step.line, "a session starts with '$ COMMAND'");
      return [];
    }),
  );
}

/** The blocks of each language share a shell, and all of them share a directory. */
async function runExamples(
  examples: Example[],
  seconds: number,
  complain: Complain,
): Promise<Difference[]> {
  const differences: Difference[] = [];
  const sandbox = new Sandbox();
  try {
    for (const [shell, waiting] of Map.groupBy(examples, ({ session }) => session.shell)) {
      // After a command that ends the shell, the rest go to a new one.
      while (waiting.length > 0) {
        const commands = waiting.map(({ command }) => command);
        const { outputs, trouble } = await sandbox.replay(shell, commands, seconds);
        const ran = waiting.splice(0, trouble === null ? outputs.length : outputs.length - 1);
        differences.push(...ran.flatMap((example, index) => compare(example, outputs[index])));
        if (trouble !== null) complain((waiting.splice(0).at(0) ?? examples[0]).step.line, trouble);
      }
    }
  } finally {
    sandbox.remove();
  }
  return differences.sort((a, b) => a.step.line - b.step.line);
}

function compare(example: Example, output: string): Difference[] {
  const [expected, actual] = [significant(example.step.output), significant(output.split('\n'))];
  return expected.join('\n') === actual.join('\n') ? [] : [{ ...example, expected, actual }];
}

/** Editors strip blanks at the ends of lines, and authors put empty lines between commands. */
function significant(lines: string[]): string[] {
  const trimmed = lines.map((line) => line.trimEnd());
  return trimmed.slice(0, trimmed.findLastIndex((line) => line !== '') + 1);
}

function describe({ command, expected, actual }: Difference): string {
  const changes = diffArrays(expected, actual, { maxEditLength: 2000 }) ?? [
    { value: expected, added: false, removed: true },
    { value: actual, added: true, removed: false },
  ];
  const lines = changes.flatMap(({ value, added, removed }) =>
    value.map((line) => `${added ? '+' : removed ? '-' : ' '} ${line}`),
  );
  return ['the output differs', `$ ${command.replaceAll('\n', '\n> ')}`, ...lines, ''].join('\n');
}

/** Changes only the output lines; the file keeps its line endings and byte order mark. */
function rewrite(page: Page, differences: Difference[]): void {
  const path = realpathSync(page.path);
  const lines = readFileSync(path, 'utf8').split(/(?<=\n|\r(?!\n))/);
  for (const { session, step, expected, actual } of differences.toReversed()) {
    const opening = lines[lineOf(session.fence) - 1].replace(/^\ufeff/, '');
    const indent = opening.slice(0, opening.indexOf(session.fence.markup)).replace(/[^>\t]/g, ' ');
    const newline = /[\r\n]+$/.exec(opening)?.[0] ?? '\n';
    const replacement = actual.map((line) => (indent + line).trimEnd() + newline);
    lines.splice(step.outputLine - 1, expected.length, replacement.join(''));
  }
  const unfinished = `${path}.${process.pid}.unfinished`;
  writeFileSync(unfinished, lines.join(''), { mode: statSync(path).mode });
  renameSync(unfinished, path);
}
