import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import { describe, expect } from 'vitest';
import { propertyTest } from '../support/properties.ts';
import { runApplet, tempDirectory } from '../support/shell.ts';
import { changingCalls, makeTree, readingCalls } from '../support/utility-calls.ts';

const hasGnu = ['sed', 'grep', 'cat', 'find', 'cmp'].every((name) =>
  spawnSync(`/usr/bin/${name}`, ['--version']).stdout?.includes('GNU'),
);

/** Runs many calls in one script, and gives what each printed. */
async function outcomes(calls: string[], env: Record<string, string>): Promise<string[]> {
  const script = [
    'exec 2>&1 </dev/null',
    makeTree,
    ...calls.map((call) => `${call}; echo "[$?]<end>"`),
  ].join('\n');
  const cwd = tempDirectory({ script });
  const { stdout } = await runApplet(['bash', 'script'], {
    cwd,
    env: { PATH: '/usr/bin:/bin', ...env },
    encoding: 'latin1',
    timeout: 100_000,
  });
  return stdout.replaceAll(cwd, '').split('<end>\n');
}

function agreesWithGnu(call: fc.Arbitrary<string>, count: number) {
  return fc.asyncProperty(
    fc.noShrink(fc.array(call, { minLength: count, maxLength: count })),
    async (calls) => {
      const [ours, theirs] = await Promise.all([
        outcomes(calls, {}),
        outcomes(calls, { OILS_REWRITE_EXTERN: '0' }),
      ]);
      expect(theirs).toHaveLength(count + 1);
      const results = calls.map((code, index) => ({
        code,
        ours: ours[index],
        theirs: theirs[index],
      }));
      expect(results.filter((result) => result.ours !== result.theirs)).toEqual([]);
    },
  );
}

describe.skipIf(!hasGnu)("a stand-in does what GNU's program does", () => {
  propertyTest('with text', 1, agreesWithGnu(readingCalls, 700));
  propertyTest('with files', 1, agreesWithGnu(changingCalls, 80));
});
