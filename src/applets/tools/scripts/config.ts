// oils.json: the nearest one above a script holds its settings.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, matchesGlob, relative, resolve } from 'node:path';
import { z } from 'zod';
import type { Style } from '../../../lang/format/printer.ts';
import { type RuleSettings, rules } from '../../../lang/lint/lint.ts';
import { UsageError } from '../failure.ts';
import { editorConfigFor } from './editorconfig.ts';

const ruleName = z.enum(rules.map(({ name }) => name));

const schema = z.strictObject({
  exclude: z.array(z.string()).default([]),
  indent: z.union([z.literal('tab'), z.int().min(1).max(16)]).optional(),
  indentCases: z.boolean().optional(),
  rules: z.partialRecord(ruleName, z.enum(['off', 'note', 'warning', 'error'])).default({}),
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
  const bytes = readFileSync(file);
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes));
  } catch (error) {
    throw new UsageError(`${file}: ${error instanceof Error ? error.message : 'not JSON'}`);
  }
  const { data, error } = schema.safeParse(value);
  if (data === undefined) throw new UsageError(`${file}:\n${z.prettifyError(error)}`);
  const excludes = (path: string): boolean =>
    data.exclude.some((pattern) => matchesGlob(relative(dirname(file), resolve(path)), pattern));
  return { ...data, excludes };
}

/** The style for a file: what oils.json says, or else .editorconfig. */
export function styleFor(path: string): Style {
  const config = configFor(path);
  const properties = editorConfigFor(resolve(path));
  const spaces = Number(/^([1-9]|1[0-6])$/.exec(properties.get('indent_size') ?? '')?.[0] ?? 2);
  const indents = new Map([
    ['tab', '\t'],
    ['space', ' '.repeat(typeof config.indent === 'number' ? config.indent : spaces)],
  ]);
  const kind = typeof config.indent === 'number' ? 'space' : config.indent;
  const cases = properties.get('switch_case_indent');
  return {
    indent: indents.get(kind ?? properties.get('indent_style') ?? ''),
    indentCases: config.indentCases ?? (cases === undefined ? undefined : cases === 'true'),
  };
}
