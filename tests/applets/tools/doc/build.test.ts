import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildSite } from '../../../support/site.ts';

const fence = (info: string, code: string) => `\`\`\`${info}\n${code}\n\`\`\`\n`;

test('a bare folder gets a front page that lists the others', async () => {
  const site = await buildSite({ 'b.md': '# Bees\n', 'a.md': 'No heading.\n' });
  expect([site.status, site.stderr]).toEqual([0, '']);
  expect(site.read('index.html')).toMatch(
    /<main[^]*href="a.html">a<[^]*href="b.html">Bees<[^]*<\/main>/,
  );
});

test('pages follow in the order in which their index links to them', async () => {
  const site = await buildSite({
    'index.md': '[z](z.md) [part](part/) [a](a.html)',
    'a.md': '# A',
    'z.md': '# Z',
    'part/index.md': '# Part',
    'part/inner.md': '# Inner',
  });
  expect(site.read('z.html')).toContain('<link rel="next" title="Part" href="part/index.html">');
  expect(site.read('part/inner.html')).toContain('<link rel="next" title="A" href="../a.html">');
  expect(site.read('part/inner.html')).toContain('<li><a href="index.html">Part</a> &raquo;</li>');
});

test('front matter sets the title, the class, the notice and the case of anchors', async () => {
  const fields =
    'title: One: two\nbody_css_class: width40\nin_progress: yes\npreserve_anchor_case: yes';
  const site = await buildSite({ 'index.md': `---\n${fields}\n---\n## Big Name\n` });
  const html = site.read('index.html');
  expect(html).toContain('<title>One: two</title>');
  expect(html).toContain('<body class="width40">');
  expect(html).toContain('work in progress');
  expect(html).toContain('<h2 id="Big-Name">');
});

test('a table of contents lists Markdown and HTML headings, each with its own anchor', async () => {
  const site = await buildSite({
    'index.md': '<div id="dense-toc">\n</div>\n\n## Use\n\n<h3 id="own">\nraw\n</h3>\n\n## Use\n',
  });
  expect(site.read('index.html')).toMatch(
    /id="dense-toc"><ul>[^]*"#use">Use[^]*"#own">raw[^]*"#use-1">Use/,
  );
});

test('shortcuts take their value from the link or from its text', async () => {
  const site = await buildSite({
    'doc.json': '{"shortcuts": {"rfc": "https://rfc.example/{}.txt"}}',
    'index.md': '[8259]($rfc) [JSON]($rfc:4627) [Two Words]($oils-wiki)',
  });
  const html = site.read('index.html');
  expect(html).toContain('href="https://rfc.example/8259.txt"');
  expect(html).toContain('href="https://rfc.example/4627.txt"');
  expect(html).toContain('/wiki/Two-Words"');
});

test('broken links are reported with their lines, and fail a strict build', async () => {
  const page =
    '---\ntitle: T\n---\nfine\n[a](gone.md)\n[b](#nowhere)\n\n<a href="x.png">c</a> [d]($what)\n';
  const site = await buildSite({ 'index.md': page }, '--strict');
  expect(site.status).toBe(1);
  expect(site.stderr).toContain("src/index.md:5: warning: broken link 'gone.md'");
  expect(site.stderr).toContain("src/index.md:6: warning: broken link '#nowhere'");
  expect(site.stderr).toContain("src/index.md:8: warning: broken link 'x.png'");
  expect(site.stderr).toContain("src/index.md:8: warning: unknown link shortcut '$what'");
});

test('linked files are copied, but not from outside the source root', async () => {
  const files = {
    'index.md': '![](a%20b.svg) [out](../notes.txt)',
    'a b.svg': '<svg/>',
    '../notes.txt': 'n',
  };
  const closed = await buildSite(files);
  expect(closed.read('a b.svg')).toBe('<svg/>');
  expect(closed.stderr).toContain("broken link '../notes.txt'");
  expect(existsSync(join(closed.out, '../out/_files'))).toBe(false);
  const open = await buildSite({ ...files, 'doc.json': '{"source_root": ".."}' });
  expect([open.stderr, open.read('_files/notes.txt')]).toEqual(['', 'n']);
});

test.each([
  ['ysh', 'var x = 42', '<span class="hljs-keyword">var</span>'],
  ['osh', 'echo "é" # <c>', '<span class="hljs-comment"># &lt;c&gt;</span>'],
  ['python', 'import os', '<span class="hljs-keyword">import</span>'],
  ['sh-prompt', '$ ls\nif', '<kbd><span class="hljs-built_in">ls</span></kbd>\nif\n'],
  ['', 'if true; then :; fi', '<span class="hljs-keyword">then</span>'],
  ['none', '$ if <x>', '>$ if &lt;x&gt;\n<'],
  ['dot', 'digraph { parse -> run }', '<figure class="graph"><svg'],
])('the highlighter %j', async (language, code, html) => {
  const site = await buildSite({
    'index.md': `---\ndefault_highlighter: oils-sh\n---\n${fence(language, code)}`,
  });
  expect(site.read('index.html')).toContain(html);
});

test('neighbouring side-by-side blocks share a row', async () => {
  const page = fence('sh side-by-side', 'a') + fence('ysh side-by-side', 'b') + fence('sh', 'c');
  const site = await buildSite({ 'index.md': page });
  expect(site.read('index.html')).toMatch(
    /<div class="side-by-side">\n<pre>.*\n.*\n<pre>.*\n.*\n<\/div>\n<pre>/,
  );
});

test('titles stay text everywhere', async () => {
  const site = await buildSite({
    'index.md': '[x](x.md)',
    'x.md': '---\ntitle: <b>"&\n---\n## `<b>`',
  });
  for (const page of ['index.html', 'x.html', 'genindex.html']) {
    expect(site.read(page)).toContain('&lt;b&gt;&quot;&amp;');
    expect(site.read(page)).not.toContain('<b>');
  }
});

test('pages saved on Windows work, or say what is wrong', async () => {
  const site = await buildSite({
    'index.md': '\ufeff---\r\ntitle: Saved\r\n---\r\ntext\r\n',
    'doc.json': '\ufeff{}',
  });
  expect(site.read('index.html')).toContain('<title>Saved</title>');
  const wide = await buildSite({ 'index.md': Buffer.from('\ufeff# Wide', 'utf16le') });
  expect(wide.read('index.html')).toContain('<title>Wide</title>');
  const legacy = await buildSite({ 'index.md': Buffer.from('a\ncaf\xe9', 'latin1') });
  expect(legacy.stderr).toContain('src/index.md:2: not valid UTF-8');
});

test('a mistake in doc.json names the setting', async () => {
  const site = await buildSite({
    'index.md': '',
    'doc.json': '{"templates_path": "t", "projet": "x"}',
  });
  expect(site.status).toBe(2);
  expect(site.stderr).toMatch(/src\/doc.json: templates_path: .*expected array/);
  expect(site.stderr).toContain('"projet"');
});
