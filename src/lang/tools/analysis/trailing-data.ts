import { staticContext } from '../../parse/context.ts';
import { parseScript, type Script } from '../../parse/script.ts';
import type { Command } from '../../syntax/commands.ts';
import { Source } from '../../text/source.ts';
import { invocationOf } from './invocation.ts';

function endsScript(command: Command): boolean {
  const call = command.kind === 'simple' ? invocationOf(command) : null;
  return call?.name === 'exit' || (call?.name === 'exec' && call.args.length > 0);
}

/**
 * The shell never reads past an `exit` or `exec` at the top level, so an installer may keep its
 * archive there, or a wrapper a program in another language. That text is taken for data if it does
 * not parse, or if it starts with a marker that the code mentions.
 */
export function splitOffData(whole: Script): { script: Script; data: string } {
  const { name, text } = whole.source;
  const last = whole.tree.commands.find(endsScript);
  const end = last === undefined ? 0 : text.indexOf('\n', last.end) + 1;
  const [code, data] = [text.slice(0, end), text.slice(end)];
  const marker = /^\s*(?:#\s*)?(\w{4,}):?\n/.exec(data)?.[1];
  const isData = whole.errors.length > 0 || (marker !== undefined && code.includes(marker));
  if (end > 0 && isData) {
    const script = parseScript(new Source(name, code), staticContext(whole.dialect));
    if (script.errors.length + script.warnings.length === 0) return { script, data };
  }
  return { script: whole, data: '' };
}
