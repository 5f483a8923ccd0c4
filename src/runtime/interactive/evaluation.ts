/** The ways in which prompts, completions and key bindings run shell code. */

import { parseSubscript, parseTemplate } from '../../lang/parse/fragments.ts';
import type { Word, WordPart } from '../../lang/syntax/words.ts';
import { Source } from '../../lang/text/source.ts';
import { Mode, type Piece } from '../expand/piece.ts';
import { directoryFor } from '../expand/tilde.ts';
import { perShell } from '../interpreter/per-shell.ts';
import type { Shell } from '../interpreter/shell.ts';
import { compileParts } from '../interpreter/words/pieces.ts';
import { compileFields } from '../interpreter/words/words.ts';
import { asShellError, statusAfterError } from '../process/reports.ts';
import { Attr } from '../state/cell.ts';
import type { Scope } from '../state/scope.ts';
import { fail, Interrupt } from '../value/errors.ts';
import { ShellArray } from '../value/shell-array.ts';

/**
 * Runs something that the user did not type as a command. It leaves `$?` and its kin as they were,
 * and if it fails, the error is reported and the result is null. Ctrl-C counts as a failure,
 * unless the caller `handlesInterrupt`.
 */
export function aside<T>(shell: Shell, action: () => T, handlesInterrupt = false): T | null {
  const position = shell.position.save();
  const { mark } = shell.fds;
  shell.nesting.ending = false;
  const { shieldDepth } = shell.nesting;
  shell.nesting.shieldDepth = ++shell.nesting.conditionDepth;
  try {
    return action();
  } catch (error) {
    if (handlesInterrupt && error instanceof Interrupt) throw error;
    statusAfterError(shell, error);
    return null;
  } finally {
    shell.nesting.shieldDepth = shieldDepth;
    shell.fds.restore(mark);
    shell.position.restore(position);
  }
}

/** Binds the variables for as long as `action` runs. */
export function withVariables<T>(
  { vars }: Shell,
  values: Record<string, string | string[]>,
  exported: boolean,
  action: () => T,
): T {
  vars.openLevel();
  try {
    for (const [name, value] of Object.entries(values)) {
      const cell = vars.bind(vars.module.fixed(name), vars.depth);
      if (exported) cell.flags |= Attr.Export;
      vars.store(cell, typeof value === 'string' ? value : ShellArray.of(value));
    }
    return action();
  } finally {
    vars.closeLevel();
  }
}

/** A syntax error in text that a variable or an argument holds only fails the running command. */
function parsed(parse: () => Word): Word {
  try {
    return parse();
  } catch (error) {
    const known = asShellError(error);
    if (known === null) throw error;
    return fail(known.message);
  }
}

interface Template {
  source: Source;
  parts: WordPart[];
  /** The code of the parts, which holds the variables of the scope that it was compiled in. */
  compiled: { scope: Scope; piece: Piece } | null;
}

const MOST_TEMPLATES = 32;

/** A prompt is expanded again and again. These were parsed under the options of `syntaxVersion`. */
const templatesOf = perShell(() => ({ syntaxVersion: -1, byText: new Map<string, Template>() }));

/** Whether text may have a command substitution, of any spelling, or a process substitution. */
export function holdsCommand(text: string): boolean {
  return /[$<>]\(|\$\{[\s|]|`/.test(text);
}

function templateOf(shell: Shell, text: string): Template {
  const templates = templatesOf(shell);
  if (templates.syntaxVersion !== shell.syntaxVersion || templates.byText.size >= MOST_TEMPLATES) {
    templates.syntaxVersion = shell.syntaxVersion;
    templates.byText = new Map();
  }
  const known = templates.byText.get(text);
  if (known !== undefined) return known;
  const source = new Source('(prompt)', text);
  const parts = parsed(() => parseTemplate(source, shell)).parts.map((part) =>
    part.kind === 'literal' ? { ...part, text: part.text.replaceAll('\\"', '"') } : part,
  );
  const template = { source, parts, compiled: null };
  // How a command parses depends on aliases and functions too, and `$'…'` on the locale.
  if (!holdsCommand(text) && !/\$[['"]/.test(text)) templates.byText.set(text, template);
  return template;
}

/** Expands text as if it stood between double quotes. */
export function expandTemplate(shell: Shell, text: string): string {
  const template = templateOf(shell, text);
  const { scope } = shell.vars;
  if (template.compiled?.scope !== scope) {
    const piece = compileParts(shell.compilerFor(template.source), template.parts, Mode.Quoted);
    template.compiled = { scope, piece };
  }
  return template.compiled.piece.text();
}

/** Splits text at the characters of IFS and expands the words, though not as file names. */
export function expandWordList(shell: Shell, text: string): string[] {
  const source = new Source('(word list)', text);
  const whole = parsed(() => parseSubscript(source, shell));
  const ifs = shell.vars.get('IFS') ?? ' \t\n';
  const separator = new RegExp(`[${ifs.replace(/[\\\]^-]/g, '\\$&')}]`);
  const lists: WordPart[][] = [[]];
  for (const part of whole.parts) {
    if (part.kind !== 'literal') lists[lists.length - 1].push(part);
    else {
      part.text.split(separator).forEach((piece, i) => {
        if (i > 0) lists.push([]);
        if (piece !== '') lists[lists.length - 1].push({ ...part, text: piece });
      });
    }
  }
  const words = lists.filter((parts) => parts.length > 0).map((parts) => ({ ...whole, parts }));
  const { noglob } = shell.options;
  shell.setOption('noglob', true);
  try {
    return compileFields(shell.compilerFor(source), words)();
  } finally {
    shell.setOption('noglob', noglob);
  }
}

/** Expands the `~` or `~user` that starts a path, if it names anything. */
export function expandHome(shell: Shell, path: string): string {
  if (!path.startsWith('~')) return path;
  const end = path.includes('/') ? path.indexOf('/') : path.length;
  const directory = directoryFor(shell, path.slice(1, end));
  return directory === undefined ? path : directory + path.slice(end);
}
