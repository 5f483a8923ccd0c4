// ESLint holds the order of the layers. This test holds the size of the cycles within them.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from './support/shell.ts';

const source = join(projectRoot, 'src');
const valueImport = /^(?:import|export) (?!type )[^;]*?from '(\.[^']+)'/gm;

function importsOf(file: string): string[] {
  const matches = readFileSync(join(source, file), 'utf8').matchAll(valueImport);
  return [...matches].map(([, path]) => join(dirname(file), path));
}

test('no cycle of imports, deferred ones included, has more than 25 files', () => {
  const files = readdirSync(source, { recursive: true, encoding: 'utf8' });
  const imports = new Map(files.filter((f) => f.endsWith('.ts')).map((f) => [f, importsOf(f)]));
  const reach = new Map<string, Set<string>>();
  for (const [file, direct] of imports) {
    const reached = new Set(direct);
    for (const each of reached) for (const next of imports.get(each) ?? []) reached.add(next);
    reach.set(file, reached);
  }
  const cycles = [...reach].map(([file, all]) => [...all].filter((f) => reach.get(f)?.has(file)));
  const [largest] = cycles.sort((a, b) => b.length - a.length);
  expect(largest.length, largest.join('\n')).toBeLessThanOrEqual(25);
});
