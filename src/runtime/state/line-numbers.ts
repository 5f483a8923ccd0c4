/** The lines that LINENO, BASH_LINENO and `caller` give. Diagnostics have exact ones of their own. */

import type { Simple } from '../../lang/syntax/commands.ts';
import type { Site } from '../../lang/text/source.ts';
import { type CallFrame, listFrames } from './call-stack.ts';
import type { CommandSite } from './current-command.ts';
import type { ShellState } from './shell-state.ts';

/** bash must read the token after a command's name to know that it defines no function. */
function decidingOffset({ start, assignments, words, redirects }: Simple): number {
  if (assignments.length > 0 && assignments[0].start === start) return assignments[0].end - 1;
  if (words.length === 0 || words[0].start !== start) return start;
  const end = words[words.length > 1 ? 1 : 0].end - 1;
  return redirects.length > 0 ? Math.min(end, redirects[0].start) : end;
}

/** A command that spans lines is on the one where bash's parser recognises it. */
export function lineOf(site: (Site & Partial<CommandSite>) | null): number {
  if (site === null) return 0;
  const { source, span, node, substitution } = site;
  const isEnclosed = ['arith-command', 'cond-command', 'subshell'].includes(node?.kind ?? '');
  const offset =
    node?.kind === 'simple' ? decidingOffset(node) : node && isEnclosed ? node.end - 1 : span.start;
  const line = source.lineAt(offset);
  if (!substitution) return line;
  return lineOf(substitution.within) + line - source.lineAt(substitution.start);
}

/** In an interactive shell, the lines of a function count from its own start. */
export function lineIn(shell: ShellState, frame: CallFrame | null, site: Site | null): number {
  const line = lineOf(site);
  if (!shell.setup.hasUser || frame?.kind !== 'function') return line;
  const body = shell.commands.func(frame.name)?.body;
  if (!body || listFrames(frame).some(({ kind }) => kind === 'source')) return line;
  return Math.max(1, line - body.site.source.lineAt(body.definition.body.start) + 1);
}
