import fc from 'fast-check';
import { expect } from 'vitest';
import { propertyTest } from '../support/properties.ts';
import { executable, runProgram } from '../support/shell.ts';
import { program } from './program.ts';
import { yshProgram } from './ysh-program.ts';

const modes = [
  { OILS_TIER: 'closures' },
  { OILS_TIER: 'compiled' },
  { OILS_TIER: 'closures', OILS_FORK_SUBSHELLS: '1' },
  { OILS_TIER: 'compiled', OILS_FORK_SUBSHELLS: '1' },
];

async function outcome(path, args, code, env = {}) {
  const options = { files: { script: code }, env, encoding: 'latin1' } as const;
  const { stdout, status } = await runProgram(path, [...args, 'script'], options);
  return { stdout, status };
}

propertyTest(
  'a generated program does the same on both tiers, with and without forks, and in bash',
  30,
  fc.asyncProperty(program, async (code) => {
    const wanted = await outcome('bash', [], code);
    for (const env of modes) {
      expect(await outcome(executable, ['osh'], code, env), JSON.stringify(env)).toEqual(wanted);
    }
  }),
);

propertyTest(
  'a generated YSH program does the same on both tiers',
  30,
  fc.asyncProperty(yshProgram, async (code) => {
    const run = (env) =>
      runProgram(executable, ['ysh', 'script'], { files: { script: code }, env });
    const wanted = await run(modes[0]);
    expect(wanted.stderr).not.toMatch(/internal error/);
    expect(await run(modes[3])).toEqual(wanted);
  }),
);
