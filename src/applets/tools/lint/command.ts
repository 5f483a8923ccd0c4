// `lint`: finds mistakes in scripts.
import { resolve } from 'node:path';
import type { CommandModule } from 'yargs';
import type { Library } from '../../../lang/tools/analysis/library.ts';
import type { Program } from '../../../lang/tools/analysis/program.ts';
import { applyFixes, type Finding, lint, rules } from '../../../lang/tools/lint/lint.ts';
import { explainRule } from '../../../lang/tools/lint/manual.ts';
import { Subject } from '../../../lang/tools/lint/rule.ts';
import { UsageError } from '../failure.ts';
import { operandsOf, type ScriptOptions, withScriptOptions } from '../scripts/command.ts';
import { configFor } from '../scripts/config.ts';
import {
  eachScript,
  loadImport,
  print,
  rewriteFile,
  ScriptFile,
  standardInput,
  unusableInput,
} from '../scripts/files.ts';
import { readLibrary } from '../scripts/library.ts';
import { asJson, asSarif, asText, type Linted } from './output.ts';
import { disabledFor } from './shellcheckrc.ts';

interface Options extends ScriptOptions {
  fix?: boolean;
  pedantic?: boolean;
  format: 'text' | 'json' | 'sarif';
  explain?: string;
}

/** A fix may uncover another, or have had to wait for one that it overlapped. */
const maxFixRounds = 10;

export const command: CommandModule<object, Options> = {
  command: 'lint',
  describe: 'Find mistakes in OSH and YSH scripts',
  builder: (parser) =>
    withScriptOptions(parser, 'lint [--fix] [--pedantic] [--format FORMAT] [PATH...]').options({
      fix: { type: 'boolean', describe: 'Make the fixes that are safe, and report the rest' },
      pedantic: { type: 'boolean', describe: 'Also report what is often working code' },
      format: { choices: ['text', 'json', 'sarif'] as const, default: 'text' as const },
      explain: { type: 'string', requiresArg: true, describe: "Describe a rule, or 'all'" },
    }),
  handler(options) {
    if (options.explain !== undefined) return explain(options.explain);
    const library = readLibrary();
    const results: Linted[] = [];
    process.exitCode = eachScript(operandsOf(options), options.language, (original) => {
      const file = options.fix ? fixed(original, library) : original;
      const result = {
        file,
        findings: findingsOf(file, library, { isPedantic: options.pedantic }),
      };
      if (options.format === 'text') print(asText(result));
      else results.push(result);
      return file.script.errors.length > 0 ? unusableInput : Math.min(1, result.findings.length);
    });
    if (options.format === 'text') return;
    console.log(JSON.stringify((options.format === 'json' ? asJson : asSarif)(results), null, 2));
  },
};

export function findingsOf(
  file: ScriptFile,
  library: Library,
  {
    program = file.program(loadImport, true),
    isPedantic,
  }: { program?: Program; isPedantic?: boolean } = {},
): Finding[] {
  const options = {
    rules: configFor(file.path).rules,
    isPedantic,
    disabled: disabledFor(resolve(file.path)),
  };
  return lint(new Subject(program, file.language, library, file.data), options);
}

function fixed(original: ScriptFile, library: Library): ScriptFile {
  if (original.path === standardInput) throw new UsageError('--fix needs a file');
  let file = original;
  for (let round = 0; round < maxFixRounds; round++) {
    const text = applyFixes(file.text, findingsOf(file, library));
    const next = new ScriptFile(file.path, text, file.language);
    if (text === file.text || next.script.errors.length > file.script.errors.length) break;
    file = next;
  }
  if (file !== original) rewriteFile(file.path, file.text);
  return file;
}

function explain(name: string): void {
  const chosen = rules.filter((rule) => name === 'all' || rule.name === name);
  if (chosen.length === 0) throw new UsageError(`there is no rule '${name}'; try --explain all`);
  print(chosen.map(explainRule).join('\n'));
}
