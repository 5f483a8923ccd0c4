import { AliasTable } from '../../lang/parse/alias-table.ts';
import { ParseError } from '../../lang/parse/error.ts';
import { parseProgram } from '../../lang/parse/parser.ts';
import { Source } from '../../lang/text/source.ts';
import { Attr } from '../state/cell.ts';
import { compileFunctionBody, defineFunction } from './commands/functions.ts';
import type { Shell } from './shell.ts';
import { plainText } from './words/words.ts';

/** Defines a function that a parent exported. The text must be one definition and nothing else. */
export function importFunction(shell: Shell, name: string, text: string): void {
  const source = new Source('environment', `${name} ${text}`, 0);
  const options = { ...shell.options, extglob: true };
  try {
    const context = {
      options,
      aliases: new AliasTable(),
      dialect: 'bash',
      isFunction: () => false,
    } as const;
    const { commands } = parseProgram(source, context);
    const [node] = commands;
    if (
      commands.length === 1 &&
      node.kind === 'function' &&
      plainText(node.name) === name &&
      !name.includes('/')
    ) {
      const body = compileFunctionBody(shell.compilerFor(source, shell.vars.main), node);
      defineFunction(shell, name, body).flags |= Attr.Export;
      return;
    }
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  }
  shell.warn(`${name}: ignoring a function in the environment that is not one plain definition`);
}
