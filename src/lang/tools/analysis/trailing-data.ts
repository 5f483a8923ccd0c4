import { staticContext } from '../../parse/context.ts';
import { parseScript, type Script } from '../../parse/script.ts';
import type { Command } from '../../syntax/commands.ts';
import { Source } from '../../text/source.ts';
import { invocationOf } from './invocation.ts';

/** `exiting` holds the names of the functions that never return. */
function endsScript(command: Command, exiting: Set<string>): boolean {
  if (command.kind === 'group')
    return command.body.commands.some((step) => endsScript(step, exiting));
  const call = command.kind === 'simple' ? invocationOf(command) : null;
  if (call === null) return false;
  return (
    call.name === 'exit' || (call.name === 'exec' && call.args.length > 0) || exiting.has(call.name)
  );
}

/** A line such as `__DATA__` that the code above it mentions, and that is no command of its own. */
function isMarker(command: Command, source: Source, functions: Set<string>): boolean {
  const name =
    command.kind === 'simple'
      ? /^(__\w+|[A-Z][A-Z_]{3,}):?$/.exec(source.slice(command))?.[1]
      : undefined;
  return name !== undefined && !functions.has(name) && source.text.indexOf(name) < command.start;
}

/** Where the text starts that the shell never runs, or 0 if there is none. */
function dataStart({ source, tree }: Script): number {
  const readsItself = /\$\{?(0|BASH_SOURCE)\b/.test(source.text);
  const functions = new Set<string>();
  const exiting = new Set<string>();
  for (const command of tree.commands) {
    if (endsScript(command, exiting)) return source.text.indexOf('\n', command.end) + 1;
    if (!readsItself) continue;
    if (isMarker(command, source, functions)) return source.lineSpan(command.start).start;
    if (command.kind !== 'function') continue;
    const name = source.slice(command.name);
    functions.add(name);
    if (endsScript(command.body, exiting) && !/\breturn\b/.test(source.slice(command)))
      exiting.add(name);
  }
  return 0;
}

/**
 * The shell never reads past an `exit` or `exec` at the top level, so an installer may keep its
 * archive there, a wrapper a program in another language, or any script a table.
 */
export function splitOffData(whole: Script): { script: Script; data: string } {
  const { name, text } = whole.source;
  const end = dataStart(whole);
  const [code, data] = [text.slice(0, end), text.slice(end)];
  const isDirective = /^#\s*lint:\s*disable-file=/m.test(data) && !/^\s*[^#\s]/m.test(data);
  if (end > 0 && data.trim() !== '' && !isDirective) {
    const script = parseScript(new Source(name, code), staticContext(whole.dialect));
    if (script.errors.length + script.warnings.length === 0) return { script, data };
  }
  return { script: whole, data: '' };
}
