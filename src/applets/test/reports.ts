/** The two ways in which the test runner prints its results. */

import { visible } from '../../lang/text/diagnostic.ts';

export interface Outcome {
  label: string;
  status: number;
  output: string;
}

interface Report {
  start(count: number): string;
  outcome(outcome: Outcome, number: number): string;
  end(count: number, failures: number): string;
}

/** A test's output can never pass for a result, nor command the terminal. */
function details({ status, output }: Outcome, prefix: string): string {
  const lines =
    output === '' ? [`exited with status ${status}`] : output.replace(/\n$/, '').split('\n');
  return lines.map((line) => `${prefix}${visible(line)}\n`).join('');
}

export const tapReport: Report = {
  start: (count) => `TAP version 13\n1..${count}\n`,
  outcome(outcome, number) {
    // A bare # would start a directive, and `# TODO` turns a failure into a pass.
    const line = `ok ${number} - ${visible(outcome.label).replace(/[\\#]/g, '\\$&')}\n`;
    return outcome.status === 0 ? line : `not ${line}${details(outcome, '# ')}`;
  },
  end: () => '',
};

export const summaryReport: Report = {
  start: () => '',
  outcome(outcome) {
    const label = visible(outcome.label);
    return outcome.status === 0
      ? `ok    ${label}\n`
      : `FAIL  ${label}\n${details(outcome, '      ')}`;
  },
  end: (count, failures) => `\n${count - failures} passed, ${failures} failed\n`,
};
