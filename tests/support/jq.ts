// Tests of jq's language: a filter, and its results in compact JSON with a space between them.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { executable } from './shell.ts';

export function runJq(args: string[], input = '') {
  const env = { TZ: 'EST5', PLACE: 'here' };
  const { stdout, stderr, status } = spawnSync(executable, ['jq', ...args], {
    input,
    env,
    encoding: 'utf8',
    timeout: 60_000,
    maxBuffer: 1 << 26,
  });
  return { stdout, stderr, status };
}

/** Each filter runs on null. An error is shown as `error:` and its message. */
export function filterTest(name: string, rows: [filter: string, results: string][]): void {
  test(name, () => {
    const lines = rows.map(
      ([filter]) => `([try (${filter} | tojson) catch "error: \\(.)"] | join(" "))`,
    );
    const { stdout, stderr } = runJq(['-nr', lines.join(',\n')]);
    expect(stderr).toBe('');
    const got = stdout.split('\n');
    expect(rows.map(([filter], i) => [filter, got[i]])).toEqual(rows);
  });
}
