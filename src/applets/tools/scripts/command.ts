import type { Argv } from 'yargs';
import type { Language } from '../../../lang/tools/analysis/dialect.ts';

export interface ScriptOptions {
  language?: Language;
}

/** The command line that the tools share. Their operands are left for `operandsOf`. */
export function withScriptOptions(parser: Argv, usage: string): Argv<ScriptOptions> {
  return parser
    .usage(`$0 ${usage}`)
    .parserConfiguration({ 'parse-positional-numbers': false, 'greedy-arrays': false })
    .strict(false)
    .strictOptions()
    .option('language', {
      choices: ['sh', 'bash', 'osh', 'ysh'] as const,
      describe: 'The language, in place of what the #! line or the name says',
    });
}

/** yargs' own positionals would lose the operand `-`. */
export function operandsOf({ _: words }: { _: (string | number)[] }): string[] {
  return words.slice(1).map(String);
}
