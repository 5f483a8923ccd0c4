import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { propertyTest } from '../support/properties.ts';
import { executable, runProgram } from '../support/shell.ts';
import { numericProgram } from './numeric-program.ts';
import { processProgram } from './process-program.ts';
import { program } from './program.ts';
import { yshProgram } from './ysh-program.ts';

const modes = [
  { OILS_CHECK_SUBSHELLS: '1' },
  { OILS_TIER: 'compiled' },
  { OILS_TIER: 'closures', OILS_FORK_SUBSHELLS: '1' },
  { OILS_TIER: 'compiled', OILS_FORK_SUBSHELLS: '1' },
];

/** The files that a program has left behind, with their modes and contents. */
function filesIn(directory) {
  return readdirSync(directory, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => {
      const stat = statSync(join(directory, name));
      const text = stat.isFile() ? readFileSync(join(directory, name), 'latin1') : '';
      return [name, stat.mode, withoutMessages(text)];
    });
}

/** Messages are worded differently, so only their presence is compared. */
function withoutMessages(text) {
  return text.replace(/(\S*(script|lib): line \d+: .*\n?)+/g, 'MESSAGE\n');
}

async function outcome(path, args, code, env = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'oils-test-'));
  try {
    const options = { files: { script: code }, env, cwd, encoding: 'latin1' } as const;
    const { stdout, stderr, status } = await runProgram(path, [...args, 'script'], options);
    return { stdout: withoutMessages(stdout), status, isQuiet: stderr === '', files: filesIn(cwd) };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

function agreesWithBash(programs, shell) {
  return fc.asyncProperty(programs, async (code) => {
    const wanted = await outcome('bash', [], code);
    for (const env of modes) {
      expect(await outcome(executable, [shell], code, env), JSON.stringify(env)).toEqual(wanted);
    }
  });
}

propertyTest(
  'a generated program does the same on both tiers, with and without forks, and in bash',
  30,
  agreesWithBash(program, 'osh'),
);

propertyTest(
  'a generated program of subshells, redirects and signals cannot tell us from bash',
  30,
  agreesWithBash(processProgram, 'bash'),
);

const runYsh = (script, env) =>
  runProgram(executable, ['ysh', 'script'], { files: { script }, env });

propertyTest(
  'a generated YSH program does the same on both tiers',
  30,
  fc.asyncProperty(yshProgram, async (code) => {
    const wanted = await runYsh(code, modes[0]);
    expect(wanted.stderr).not.toMatch(/internal error/);
    expect(await runYsh(code, modes[3])).toEqual(wanted);
  }),
);

propertyTest(
  'hot arithmetic gives what the closures give, whatever it meets later',
  20,
  fc.asyncProperty(numericProgram, async (code) => {
    const wanted = await runYsh(code, modes[2]);
    expect(wanted).toMatchObject({ stderr: '', status: 0 });
    expect(await runYsh(code, {})).toEqual(wanted);
  }),
);
