// Shorthands for tests of YSH. Like `shellTest`, each runs under every tier.
import { describe } from 'vitest';
import { type ShellCase, shellTest } from './shell.ts';

/** Removes the first line break, and the indentation of the line after it. */
export function lines(text: string): string {
  const indent = /^\n( *)/.exec(text)?.[1];
  if (indent === undefined) return text;
  return text.replace(/ +$/, '').replaceAll(`\n${indent}`, '\n').slice(1);
}

export interface YshTests {
  test: (name: string, shellCase: ShellCase) => void;
  /** Each row is an expression and its value, as `pp test_` prints it but without the type. */
  values: (name: string, rows: [expression: string, value: string][]) => void;
  /** Each row is code that prints nothing and fails. */
  failures: (name: string, rows: [code: string, status: number, message: string][]) => void;
}

/** `prelude` runs before the code of each test. */
export function yshTests(prelude = ''): YshTests {
  const test: YshTests['test'] = (name, { code, stdout, ...rest }) =>
    shellTest(name, {
      shell: 'ysh',
      code: lines(prelude) + lines(code),
      stdout: typeof stdout === 'string' ? lines(stdout) : stdout,
      ...rest,
    });
  return {
    test,
    values(name, rows) {
      // Only within a func does an expression become JavaScript.
      const calls = rows.map(([code]) => `func f() { return (${code}) }; pp test_ (f())`);
      test(name, {
        code: `{ ${calls.join('\n')} } | sed -E 's/^[(][A-Za-z]+[)] +//'`,
        stdout: rows.map(([, value]) => `${value}\n`).join(''),
      });
    },
    failures(name, rows) {
      describe(name, () => {
        for (const [code, status, stderr] of rows) test(code, { code, status, stderr, stdout: '' });
      });
    },
  };
}
