// Colours shell code as our own parser reads it.
import { staticContext, type Dialect } from '../../../lang/parse/context.ts';
import { highlight, type TokenKind } from '../../../lang/syntax/highlight.ts';
import { Source } from '../../../lang/text/source.ts';
import { escapeHtml } from './page.ts';

/** highlight.js's classes, so that one style sheet serves every language. */
const classes: Partial<Record<TokenKind, string>> = {
  comment: 'comment',
  keyword: 'keyword',
  redirect: 'operator',
  command: 'built_in',
  string: 'string',
  escape: 'char',
  variable: 'variable',
  parameter: 'variable',
  function: 'title',
  type: 'type',
  number: 'number',
  constant: 'literal',
  regex: 'regexp',
};

/** No element crosses a line, so that the caller can put prompts between the lines. */
export function highlightShell(code: string, dialect: Dialect): string {
  const bytes = Buffer.from(code);
  const textOf = (start: number, end?: number): string =>
    escapeHtml(bytes.toString('utf8', start, end));
  const source = new Source('example', bytes.toString('latin1'));
  let [html, done] = ['', 0];
  for (const { kind, start, end } of highlight(source, staticContext(dialect))) {
    const name = classes[kind];
    if (name === undefined) continue;
    html +=
      textOf(done, start) +
      textOf(start, end).replace(/.+/g, `<span class="hljs-${name}">$&</span>`);
    done = end;
  }
  return html + textOf(done);
}
