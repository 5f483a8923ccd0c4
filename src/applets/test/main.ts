/** `oils-for-unix test` runs the tests in OSH and YSH files. */

import { compileEre, EreError } from '../../lang/pattern/ere.ts';
import { builtin, countOperand, flag, option, usage } from '../../runtime/builtins/builtin.ts';
import { commandUsage } from '../../runtime/interpreter/builtin-usage.ts';
import { type Builtin, noExtras, UsageError } from '../../runtime/interpreter/callees.ts';
import type { Shell } from '../../runtime/interpreter/shell.ts';
import { sys } from '../../runtime/os/sys.ts';
import { readFile } from '../../runtime/process/files.ts';
import { statusAfterError } from '../../runtime/process/reports.ts';
import type { Invocation } from '../invocation.ts';
import { startPlainly } from '../shell/main.ts';
import { Children, type Task } from './children.ts';
import { listTests, runTest } from './in-child.ts';
import { type Outcome, summaryReport, tapReport } from './reports.ts';

/** A test to run, or the failure of a file that did not load. */
type Entry = { file: string; name: string } | Outcome;

function matcherOf(filter: string | null): (label: string) => boolean {
  try {
    const ere = compileEre(filter ?? '', { ignoreCase: false, newline: false, utf8: true });
    return (label) => ere.exec(label, 0) !== null;
  } catch (error) {
    if (!(error instanceof EreError)) throw error;
    return usage(`--filter: ${error.message}`);
  }
}

function listing(invocation: Invocation, file: string): Task<Entry[]> {
  return {
    body: (directory) => listTests(invocation, file, `${directory}/names`),
    inspect({ status, output }, directory) {
      // A file that calls `exit 0` as it loads leaves no list.
      const names = readFile(`${directory}/names`);
      return status !== 0 || typeof names === 'number'
        ? [{ label: `${file}: does not load`, status: status || 1, output }]
        : (JSON.parse(names) as string[]).map((name) => ({ file, name }));
    },
  };
}

function running(invocation: Invocation, entry: Entry): Task<Outcome> {
  if ('label' in entry) return { body: () => 0, inspect: () => entry };
  return {
    body: (directory) => runTest(invocation, entry.file, entry.name, directory),
    inspect: (result) => ({ ...result, label: labelOf(entry) }),
  };
}

function labelOf(entry: Entry): string {
  return 'label' in entry ? entry.label : `${entry.file}: ${entry.name}`;
}

function commandFor(invocation: Invocation): Builtin {
  return builtin({
    flags: {
      filter: option('--filter -f', 'REGEX', "run only the tests whose 'FILE: NAME' matches"),
      jobs: option('--jobs -j', 'N', 'run up to N tests at once'),
      tap: flag('--tap', 'print TAP even on a terminal'),
    },
    operands: 'FILE...',
    run({ shell, flags, operands }) {
      if (operands.length === 0) usage('expected a file of tests');
      const limit = countOperand(flags.jobs ?? '1', 'number of jobs');
      if (limit === 0) usage('--jobs must be at least 1');
      const isWanted = matcherOf(flags.filter);
      const children = new Children(shell, limit);
      const found: Entry[] = [];
      children.run(
        operands.map((file) => listing(invocation, file)),
        (some) => found.push(...some),
      );
      const entries = found.filter((entry) => 'label' in entry || isWanted(labelOf(entry)));
      const report = sys.isatty(1) && !flags.tap ? summaryReport : tapReport;
      let failures = 0;
      shell.print(report.start(entries.length));
      children.run(
        entries.map((entry) => running(invocation, entry)),
        (outcome, index) => {
          if (outcome.status !== 0) failures++;
          shell.print(report.outcome(outcome, index + 1));
        },
      );
      shell.print(report.end(entries.length, failures));
      if (entries.length === 0)
        shell.printError('test: found no proc test-NAME or function test_NAME to run\n');
      return failures > 0 || entries.length === 0 ? 1 : 0;
    },
  });
}

/** A builtin's flags end at its first operand, but a program's may stand anywhere. */
function flagsFirst(args: readonly string[]): string[] {
  const [flags, files]: string[][] = [[], []];
  for (let i = 0; i < args.length; i++) {
    if (args[i] === '--') return [...flags, '--', ...files, ...args.slice(i + 1)];
    if (/^(?:--filter|-f|--jobs|-j)$/.test(args[i])) flags.push(...args.slice(i, ++i + 1));
    else (args[i].startsWith('-') ? flags : files).push(args[i]);
  }
  return files.length === 0 ? flags : [...flags, '--', ...files];
}

export function testApplet(shell: Shell, invocation: Invocation): never {
  const command = commandFor(invocation);
  const help = `Usage: ${commandUsage('oils-for-unix test', command).join('\n')}\n`;
  startPlainly(shell, { ...invocation, applet: 'osh' });
  if (invocation.args.includes('--help')) {
    shell.print(help);
    return shell.exit(0);
  }
  try {
    return shell.exit(command.run(shell, flagsFirst(invocation.args), noExtras));
  } catch (error) {
    if (!(error instanceof UsageError)) return shell.exit(statusAfterError(shell, error));
    shell.printError(`test: ${error.message}\n${help}`);
    return shell.exit(2);
  }
}
