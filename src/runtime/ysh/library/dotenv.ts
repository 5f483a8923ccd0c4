/** Files of `NAME=value` lines. Nothing in them is expanded or run. */

import { builtin, usage } from '../../builtins/builtin.ts';
import { childEnvironment } from '../../state/environment.ts';
import { Dict, dictOf } from '../../value/value.ts';
import { runBlock } from '../builtins/blocks.ts';
import { bindInEnv } from '../core/environment.ts';
import { badData } from '../core/errors.ts';
import { readToEnd, withFile } from '../core/files.ts';
import { onlyBlock } from '../core/typed-args.ts';
import { transcoded } from '../../value/json-documents.ts';

const ignored = String.raw`[ \t]*(?:#.*)?(?:\n|$)`;
const name = String.raw`[ \t]*(?:export[ \t]+)?(?<name>[A-Za-z_][\w.-]*)[ \t]*=`;
const quoted = String.raw`[ \t]*(?:"(?<double>(?:[^"\\]|\\[^])*)"|'(?<single>[^']*)')${ignored}`;
const bare = String.raw`(?![ \t]*["'])(?<bare>.*)(?:\n|$)`;
const escapes: Record<string, string | undefined> = { n: '\n', r: '\r', t: '\t' };

function valueOf({ double, single, bare }: Record<string, string | undefined>): string {
  if (double !== undefined)
    return double.replace(/\\([nrt"\\$])/g, (_, letter: string) => escapes[letter] ?? letter);
  return single ?? (bare ?? '').replace(/[ \t]#.*/, '').replace(/^[ \t]+|[ \t]+$/g, '');
}

export function fromDotenv(bytes: string, origin: string = '.env'): Dict {
  const text = bytes.replace(/^\xef\xbb\xbf/, '').replace(/\r\n?/g, '\n');
  const entry = new RegExp(`${ignored}|${name}(?:${quoted}|${bare})`, 'y');
  const variables = new Dict();
  for (let at = 0; at < text.length; at = entry.lastIndex) {
    const groups: Record<string, string | undefined> | undefined = entry.exec(text)?.groups;
    if (groups === undefined) {
      // The line may hold a secret, so the message does not show it.
      const line = text.slice(0, at).split('\n').length;
      const problem = 'expected NAME=value, with any quote closed';
      throw badData(`${origin}:${line}: ${problem}`, dictOf([['line', line]]));
    }
    if (groups.name !== undefined) variables.set(groups.name, valueOf(groups));
  }
  return variables;
}

export const withDotenv = builtin({
  typed: true,
  operands: 'FILE { BLOCK }',
  run(call) {
    const { shell, operands } = call;
    if (operands.length !== 1) usage('expected one file');
    const block = onlyBlock(call);
    const text = withFile(shell, operands[0], (read) => readToEnd(transcoded(read)));
    const variables = fromDotenv(text, operands[0]);
    const taken = new Set(childEnvironment(shell).map((entry) => entry.split('=', 1)[0]));
    shell.vars.openLevel();
    try {
      for (const [key, value] of variables) {
        if (!taken.has(key)) bindInEnv(shell, key, value as string);
      }
      return runBlock(block);
    } finally {
      shell.vars.closeLevel();
    }
  },
});
