/** Gives messages the form that bash's have. */

import type { Site } from '../../lang/text/source.ts';
import { lineOf } from '../state/line-numbers.ts';
import type { ShellProcess } from './shell-process.ts';

const wrongToken = /^syntax error near unexpected token `.*'$/;

function lineFor(site: Site, running: Site | null, text: string): number {
  const { source, span } = site;
  if (text.endsWith('unexpected end of file'))
    return source.lineAt(source.text.length) + (source.text.endsWith('\n') ? 0 : 1);
  // An expansion that fails is on its command's line.
  const isWithin =
    running?.source === source && span.start >= running.span.start && span.end <= running.span.end;
  return lineOf(isWithin ? running : site);
}

/** Gives `FILE: line N: MESSAGE`. After a wrong token, a second such line quotes the code. */
export function messageLine(
  { current, calls, params, setup }: ShellProcess,
  site: Site | null,
  text: string,
): string {
  if (setup.hasUser) return `${params.zero.slice(params.zero.lastIndexOf('/') + 1)}: ${text}\n`;
  if (site === null) return `${params.zero}: ${text}\n`;
  const { source, span } = site;
  const { name } = source;
  const file = name.startsWith('(') ? (calls.frame?.file ?? params.zero) : name;
  const isInCommandText = name === '(command)' && /^(syntax error|unexpected EOF)/.test(text);
  const place = `${file}: ${isInCommandText ? '-c: ' : ''}line ${lineFor(site, current.site, text)}`;
  if (!wrongToken.test(text)) return `${place}: ${text}\n`;
  const line = source.asWritten(source.lineSpan(span.start));
  return `${place}: ${text}\n${place}: \`${line}'\n`;
}
