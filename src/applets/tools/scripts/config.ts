// oils.json: the nearest one above a script holds its settings.
import { existsSync } from 'node:fs';
import { dirname, join, matchesGlob, relative, resolve } from 'node:path';
import * as z from 'zod/mini';
import { type RuleSettings, rules } from '../../../lang/tools/lint/lint.ts';
import { readSettings } from '../text-file.ts';

const ruleName = z.enum(rules.map(({ name }) => name));

const schema = z.strictObject({
  exclude: z._default(z.array(z.string()), []),
  indent: z.optional(
    z.union([z.literal('tab'), z.int().check(z.gte(1), z.lte(16))], 'expected "tab", or 1 to 16'),
  ),
  indentCases: z.optional(z.boolean()),
  rules: z._default(z.partialRecord(ruleName, z.enum(['off', 'note', 'warning', 'error'])), {}),
});

export interface Config {
  indent?: 'tab' | number;
  indentCases?: boolean;
  rules: RuleSettings;
  excludes(path: string): boolean;
}

const byDirectory = new Map<string, Config>();

export function configFor(path: string): Config {
  const directory = dirname(resolve(path));
  let config = byDirectory.get(directory);
  if (config === undefined) {
    const file = join(directory, 'oils.json');
    if (existsSync(file)) config = readConfig(file);
    else config = directory === '/' ? { rules: {}, excludes: () => false } : configFor(directory);
    byDirectory.set(directory, config);
  }
  return config;
}

/** For a process that outlives changes to the files. */
export function forgetConfigs(): void {
  byDirectory.clear();
}

function readConfig(file: string): Config {
  const data = readSettings(file, schema);
  const excludes = (path: string): boolean =>
    data.exclude.some((pattern) => matchesGlob(relative(dirname(file), resolve(path)), pattern));
  return { ...data, excludes };
}
