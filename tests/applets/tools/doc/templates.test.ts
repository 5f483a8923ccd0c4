import { expect, test } from 'vitest';
import { buildSite } from '../../../support/site.ts';

const pages = {
  'index.md': '# Home\n\n[a](a.md) [b](sub/b.md)',
  'a.md': '# A & B\n\n## First\n\n### Deep\n\n## Second',
  'sub/b.md': '# Last',
};

async function withLayout(layout: string, config = {}, page = 'a.html') {
  const site = await buildSite({
    ...pages,
    '_templates/layout.html': `{% extends "!layout.html" %}\n${layout}`,
    'doc.json': JSON.stringify(config),
  });
  expect(site.stderr).toBe('');
  return site.read(page);
}

async function evaluate(source: string, config = {}, page = 'a.html') {
  const html = await withLayout(`{% block footer %}<<${source}>>{% endblock %}`, config, page);
  return /<<([^]*)>>/.exec(html)?.[1];
}

test('every block can be extended with super()', async () => {
  const blocks = `doctype htmltitle css scripts linktags rellinks extrahead header relbar1 relbar2
    rootrellink relbaritems content document sidebar1 sidebar2 sidebarlogo sidebartoc sidebarrel
    sidebarsourcelink sidebarsearch footer`.split(/\s+/);
  const html = await withLayout(
    blocks.map((name) => `{% block ${name} %}[${name}]{{ super() }}{% endblock %}`).join('\n'),
  );
  for (const name of blocks) expect(html).toContain(`[${name}]`);
  expect(html).toMatch(/\[rootrellink\]\s*<li><a href="index.html">Home<\/a> &raquo;<\/li>/);
});

test('the sidebar can change places', async () => {
  const html = await withLayout(
    '{% block sidebar1 %}{{ sidebar() }}{% endblock %}{% block sidebar2 %}{% endblock %}',
  );
  expect(html.match(/<aside|<main/g)).toEqual(['<aside', '<main']);
});

test('a template sets delimiters and adds to lists', async () => {
  const html = await withLayout(
    `{% set reldelim1 = ' &gt;' %}{% set reldelim2 = ' /' %}
     {% set script_files = script_files + ["_static/one.js"] %}
     {% set css_files = css_files + ["_static/two.css"] %}
     {% set rellinks = rellinks + [('a', 'Page A', 'A', 'go')] %}`,
    {},
    'sub/b.html',
  );
  expect(html).toContain('Home</a> &gt;</li>');
  expect(html).toContain('previous</a> /</li>');
  expect(html).toContain('<script src="../_static/one.js">');
  expect(html).toMatch(
    /href="..\/_static\/theme.css">\s*<link rel="stylesheet" href="..\/_static\/two.css">/,
  );
  expect(html).toContain('<a href="../a.html" title="Page A" accesskey="A">go</a>');
});

test('paths are relative to the page', async () => {
  const source =
    "{{ pathto('a') }} {{ pathto('_static/x.png', 1) }} {{ hasdoc('a') }} {{ hasdoc('z') }}";
  expect(await evaluate(source, {}, 'sub/b.html')).toBe('../a.html ../_static/x.png true false');
});

test('titles are escaped exactly once, with or without the filter', async () => {
  const source = '{{ prev.link|e }} {{ prev.title }} {{ prev.title|e }} {{ next }}';
  expect(await evaluate(source, {}, 'sub/b.html')).toBe('../a.html A &amp; B A &amp; B false');
});

test('the configuration reaches templates', async () => {
  const config = {
    project: 'P',
    version: '2',
    html_context: { own: 1 },
    html_theme_options: { hue: 'red' },
  };
  const source =
    '{{ docstitle }} {{ release }} {{ own + 1 }} {{ theme_hue }} {{ builder }} {{ sourcename }}';
  expect(await evaluate(source, config)).toBe('P 2 2 red html a.md.txt');
});

test.each([
  ['toctree()', 'Last'],
  ['toctree(collapse=False)', 'First Deep Second Last'],
  ['toctree(collapse=False, maxdepth=2)', 'First Second Last'],
  ['toctree(collapse=False, titles_only=True)', 'Last'],
])('%s', async (call, entries) => {
  const tree = await evaluate(`{{ ${call} }}`, {}, 'index.html');
  expect(tree?.replace(/(<[^>]*>|\s)+/g, ' ').trim()).toBe(`A &amp; B ${entries}`);
});

test('html_sidebars picks templates by page', async () => {
  const site = await buildSite({
    ...pages,
    'mine/ad.html': 'ad for {{ pagename }}',
    'doc.json':
      '{"templates_path": ["mine"], "html_sidebars": {"sub/*": ["ad.html", "searchbox.html"]}}',
  });
  expect(site.read('sub/b.html')).toMatch(/ad for sub\/b\s*<form/);
  expect(site.read('a.html')).not.toContain('ad for');
});

test('an empty list is false, as in Jinja', async () => {
  const source = `{% if parents %}a{% elif not parents %}b{% endif %}{{ 'c' if [] else _('d') }}`;
  expect(await evaluate(source, {}, 'index.html')).toBe('bd');
});

test('a template can warn, and its mistakes are located', async () => {
  const warned = await buildSite({ ...pages, '_templates/page.html': '{{ warning("look") }}' });
  expect(warned.stderr).toContain('a.html: warning: look');
  const broken = await buildSite({ ...pages, '_templates/layout.html': 'ok\n{% blok x %}' });
  expect(broken.status).toBe(1);
  expect(broken.stderr).toBe(
    'oils-for-unix doc: src/_templates/layout.html:2: unknown block tag: blok\n',
  );
});

test('operators are rewritten inside macros, captures, slices and arguments', async () => {
  const source = `{% macro m(a=[1] + [2]) %}{{ a|join }}{% endmacro %}{{ m() }}
    {%- set c %}{{ (3, 4)|join }}{% endset %}{{ c }}{{ ([5] + [6, 7])[:1 + 1]|join }}
    {{- 8 if 1 is not none }}{{ 1 + 2 * 4 }}`;
  expect(await evaluate(source)).toBe('12345689');
});
