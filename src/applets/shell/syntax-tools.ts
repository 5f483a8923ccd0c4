/** `cat-em`, `-n`, and the tools that print a program's tokens or tree. */

import { staticContext } from '../../lang/parse/context.ts';
import { checkSyntax, parseProgram } from '../../lang/parse/parser.ts';
import defer * as tokens from '../../lang/syntax/print-tokens.ts';
import defer * as trees from '../../lang/syntax/print-tree.ts';
import { Source } from '../../lang/text/source.ts';
import { eachOperand } from '../../runtime/builtins/builtin.ts';
import type { Script } from '../../runtime/interpreter/script.ts';
import type { Shell } from '../../runtime/interpreter/shell.ts';
import { sys } from '../../runtime/os/sys.ts';
import { readFile } from '../../runtime/process/files.ts';
import { fail } from '../../runtime/value/errors.ts';
import { badUsage } from './command-line.ts';

/** With no path, lists what there is. `stdlib/NAME` is short for `stdlib/ysh/NAME`. */
export function catEmbedded(shell: Shell, paths: readonly string[]): number {
  shell.current.builtinName = 'cat-em';
  if (paths[0] === '--help')
    shell.print('Usage: cat-em [PATH...]\n\nPrints embedded files. These are:\n');
  if (paths.length === 0 || paths[0] === '--help') {
    const listed = sys.embeddedPaths().filter((path) => /^(stdlib|bundle)\//.test(path));
    shell.print(listed.map((path) => `${path}\n`).join(''));
    return 0;
  }
  return eachOperand(shell, paths, (path) => {
    const spellings = [
      path,
      ...['ysh', 'osh'].map((folder) => path.replace(/^stdlib\//, `$&${folder}/`)),
    ];
    const text = spellings
      .map((spelling) => sys.embedded(spelling))
      .find((found) => typeof found === 'string');
    shell.print(text ?? fail(`${path}: no such embedded file`));
  });
}

function sourceOf(shell: Shell, script: Script): Source {
  if (script.kind === 'text') return new Source('(command)', script.text);
  if (script.kind === 'stdin') return new Source('(stdin)', shell.input.rest(0));
  const text = readFile(script.path);
  return typeof text === 'string'
    ? new Source(script.path, text)
    : fail(`${script.path}: ${sys.strerror(-text)}`, 127);
}

export function inspect(shell: Shell, script: Script, tool: string, chosen: string | null): number {
  // Oils' manual spells the default format both ways.
  const format = chosen === null || chosen === 'text-abbrev' ? 'abbrev-text' : chosen;
  if (tool !== 'tokens' && tool !== 'syntax-tree') badUsage(`${tool}: no such tool`);
  if (format !== 'text' && format !== 'abbrev-text' && format !== 'json' && format !== 'none') {
    badUsage(`${format}: no such format`);
  }
  const source = sourceOf(shell, script);
  const context = staticContext(shell.dialect);
  Object.assign(context.options, shell.options, { extglob: true });
  if (tool === 'tokens') {
    shell.print(tokens.printTokens(source, context));
    return 0;
  }
  if (format !== 'none')
    shell.print(trees.printTree(parseProgram(source, context), source, format));
  else checkSyntax(source, context);
  return 0;
}

export function printLicences(shell: Shell): number {
  return catEmbedded(shell, ['licenses.txt']);
}
