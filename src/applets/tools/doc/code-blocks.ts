// Turns each code block into HTML: highlighted, drawn by Graphviz, or set beside its neighbour.
import hljs from 'highlight.js/lib/common';
import type { Token } from 'markdown-it';
import type { Dialect } from '../../../lang/parse/context.ts';
import { highlightShell } from './highlight-shell.ts';
import { escapeHtml, fenceInfo, lineOf, type Page, type Warn } from './page.ts';
import { readSteps } from './sessions.ts';

type Highlighter = (code: string) => string;

const shell =
  (dialect: Dialect): Highlighter =>
  (code) =>
    highlightShell(code, dialect);

/** Output stays plain, and the commands after `$` and `>` are highlighted. */
const withPrompts =
  (dialect: Dialect): Highlighter =>
  (code) => {
    const lines = readSteps(code).flatMap(({ command, output }) => {
      const typed = command === null ? [] : highlightShell(command, dialect).split('\n');
      const prompted = typed.map(
        (line, index) =>
          `<span class="prompt">${index === 0 ? '$' : '&gt;'} </span><kbd>${line}</kbd>`,
      );
      return [...prompted, ...output.map((line) => escapeHtml(line))];
    });
    return `${lines.join('\n')}\n`;
  };

/** Either language, with or without prompts. */
function oilsSh(code: string): string {
  const looksLikeYsh = /^\W*(var|const|setvar|proc|func|call|try|json) |\$\[|@\w|\) \{$/m.test(
    code,
  );
  return (/^\$ /m.test(code) ? withPrompts : shell)(looksLikeYsh ? 'ysh' : 'osh')(code);
}

const highlighters = new Map<string, Highlighter>([
  ['none', escapeHtml],
  ['oils-sh', oilsSh],
  ['sh-prompt', withPrompts('osh')],
  ['sh', shell('bash')],
  ...(['bash', 'osh', 'ysh'] as const).flatMap((name): [string, Highlighter][] => [
    [name, shell(name)],
    [`session-${name}`, withPrompts(name)],
  ]),
]);

function highlight(code: string, language: string): string {
  const own = highlighters.get(language);
  if (own) return own(code);
  if (!hljs.getLanguage(language)) return escapeHtml(code);
  return hljs.highlight(code, { language, ignoreIllegals: true }).value;
}

async function drawGraph(source: string, report: (message: string) => void): Promise<string> {
  const graphviz = await (await import('@viz-js/viz')).instance();
  const { output, errors } = graphviz.render(source, { format: 'svg_inline' });
  for (const { message } of errors) report(`Graphviz: ${message}`);
  if (output === undefined) return `<pre><code>${escapeHtml(source)}</code></pre>\n`;
  return `<figure class="graph">${output.slice(output.indexOf('<svg'))}</figure>\n`;
}

/** Replaces the code blocks among `tokens` by blocks of HTML. */
export async function renderCodeBlocks(
  page: Page,
  tokens: Token[],
  fallback: string,
  warn: Warn,
): Promise<void> {
  const beside = tokens.map(
    (token) => token.type === 'fence' && /(^|\s)side-by-side$/.test(token.info.trim()),
  );
  for (const [index, token] of tokens.entries()) {
    if (token.type !== 'fence' && token.type !== 'code_block') continue;
    const language = fenceInfo(token).language || (page.meta.default_highlighter ?? fallback);
    const html = ['dot', 'graphviz'].includes(language)
      ? await drawGraph(token.content, (message) => warn(`${page.path}:${lineOf(token)}`, message))
      : `<pre><code class="language-${escapeHtml(language)}">${highlight(token.content, language)}</code></pre>\n`;
    const opening = beside[index] && !beside[index - 1] ? '<div class="side-by-side">\n' : '';
    const closing = beside[index] && !beside[index + 1] ? '</div>\n' : '';
    token.type = 'html_block';
    token.content = opening + html + closing;
  }
}
