// Searches in the browser. Results are built from text nodes, so no query or title becomes markup.
'use strict';

const sections = window.searchSections;
const shownResults = 40;
const index = new window.MiniSearch({
  fields: ['title', 'text'],
  searchOptions: { boost: { title: 6 }, prefix: true, fuzzy: 0.15, combineWith: 'AND' },
  tokenize: (text) => text.match(/[\p{L}\p{N}]+/gu) ?? [],
});
index.addAll(sections.map((section, id) => ({ ...section, id })));

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function excerpt(text, terms) {
  const term = terms.find((each) => text.toLowerCase().includes(each));
  if (term === undefined) return [text.slice(0, 160)];
  const start = text.toLowerCase().indexOf(term);
  const end = start + term.length;
  const before = (start > 60 ? '…' : '') + text.slice(Math.max(0, start - 60), start);
  return [before, element('mark', text.slice(start, end)), text.slice(end, end + 100)];
}

function resultItem({ id, terms }) {
  const { url, title, page, text } = sections[id];
  const link = Object.assign(element('a', title), { href: url });
  const place = element('small', page === title ? '' : page);
  return element('li', link, ' ', place, element('p', ...excerpt(text, terms)));
}

/** An exact title comes first, which also finds names that are only punctuation. */
function find(query) {
  const exact = sections.flatMap(({ title }, id) => (title === query ? { id, terms: [] } : []));
  return [...exact, ...index.search(query).filter(({ id }) => sections[id].title !== query)];
}

function show(query) {
  const results = find(query);
  const count = results.length === 1 ? '1 result' : `${results.length || 'No'} results`;
  document.getElementById('summary').textContent = query && `${count} for “${query}”`;
  document
    .getElementById('results')
    .replaceChildren(...results.slice(0, shownResults).map(resultItem));
}

const input = document.getElementById('query');
input.value = new URLSearchParams(window.location.search).get('q') ?? '';
input.addEventListener('input', () => show(input.value.trim()));
show(input.value.trim());
