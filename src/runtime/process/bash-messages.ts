/** Gives messages the one-line form that bash's have. */

import type { Site } from '../../lang/text/source.ts';
import { lineOf } from '../state/line-numbers.ts';
import type { ShellProcess } from './shell-process.ts';

const openQuote =
  /^syntax error: unexpected end of input: .*['"](?:[$<>]\(+|\$\{|\$?["'`])['"] has no matching ['"](.).*$/;
const earlyEnd = /^syntax error: (?:unexpected|expected .*, found) end of input/;
const wrongToken = /^syntax error: (?:unexpected|expected .*, found) (?:['"](.*)['"]|(newline))$/;
/** Any quotes in such a message belong to the name of a file or a command. */
const aboutFile = /: ([A-Z][a-z/]+( [a-z]+)+|command not found)$/;

function inBashWords(message: string): string {
  // The notice of a job that a signal ended starts with its process id, and quotes its command.
  if (/^ *\d+ [A-Z]/.test(message)) return message;
  if (openQuote.test(message))
    return message.replace(openQuote, "unexpected EOF while looking for matching `$1'");
  if (earlyEnd.test(message)) return 'syntax error: unexpected end of file';
  if (wrongToken.test(message))
    return message.replace(wrongToken, "syntax error near unexpected token `$1$2'");
  if (aboutFile.test(message)) return message;
  return message.replace(/(^|[ (])'([^']*)'(?=$|[ :,)])/g, "$1`$2'");
}

function lineFor(site: Site, running: Site | null, text: string): number {
  const { source, span } = site;
  if (text.endsWith('unexpected end of file'))
    return source.lineAt(source.text.length) + (source.text.endsWith('\n') ? 0 : 1);
  // An expansion that fails is on its command's line.
  const isWithin =
    running?.source === source && span.start >= running.span.start && span.end <= running.span.end;
  return lineOf(isWithin ? running : site);
}

/** Gives `FILE: line N: MESSAGE`. */
export function messageLine(
  { current, calls, params, setup }: ShellProcess,
  site: Site | null,
  message: string,
  isVerbatim: boolean = false,
): string {
  const text = isVerbatim ? message : inBashWords(message);
  if (setup.hasUser) return `${params.zero.slice(params.zero.lastIndexOf('/') + 1)}: ${text}\n`;
  if (site === null) return `${params.zero}: ${text}\n`;
  const { name } = site.source;
  const file = name.startsWith('(') ? (calls.frame?.file ?? params.zero) : name;
  const isInCommandText = name === '(command)' && /^(syntax error|unexpected EOF)/.test(text);
  return `${file}: ${isInCommandText ? '-c: ' : ''}line ${lineFor(site, current.site, text)}: ${text}\n`;
}
