import fc from 'fast-check';
import { test } from 'vitest';

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);

/** Seeded and quick in `npm test`. `npm run fuzz` gives it a fresh seed, or FUZZ_SEED, and FUZZ_SECONDS to run. */
export function propertyTest<T>(name: string, numRuns: number, property: fc.IRawProperty<T>) {
  const seed = process.env.FUZZ_SEED === undefined ? undefined : Number(process.env.FUZZ_SEED);
  const fuzzing = {
    seed,
    numRuns: Number.MAX_SAFE_INTEGER,
    interruptAfterTimeLimit: 1000 * seconds,
  };
  const parameters = seconds > 0 ? fuzzing : { seed: 1, numRuns };
  test(name, { timeout: 1000 * (seconds + 120) }, async () => {
    const result = await fc.check(property, parameters);
    if (seconds > 0) console.log(`${name}: ${result.numRuns} runs from seed ${result.seed}`);
    if (result.failed)
      throw new Error(fc.defaultReportMessage(result), { cause: result.errorInstance });
  });
}
