// Cuts the reference chapters into the cards that `help` shows.
//
// A card is a third-level section; its heading names its topics, separated by commas. A chapter's
// `help` front matter names the topics that show its table of contents.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Token } from 'markdown-it';
import { fenceInfo, splitFrontMatter, tokensOf } from '../src/applets/tools/doc/page.ts';
import { readTree, root } from './workspace.ts';

export type Block =
  | { kind: 'paragraph' | 'item' | 'heading' | 'code'; text: string }
  | { kind: 'row'; term: string; text: string };

export interface Card {
  topics: string[];
  blocks: Block[];
}

const width = 78;

export function readCards(): Card[] {
  const chapters = [...readTree('docs/ref')].filter(([path]) => path.endsWith('.md'));
  chapters.push(['lint-rules.md', readFileSync(join(root, 'docs/lint-rules.md'))]);
  return chapters.flatMap(([, text]) => cardsOfChapter(text.toString()));
}

function cardsOfChapter(text: string): Card[] {
  const page = splitFrontMatter(text);
  const tokens = tokensOf(page);
  const contents: Card = { topics: page.meta.help?.split(' ') ?? [], blocks: [] };
  const cards = [contents];
  let topicList = { kind: 'item' as const, text: '' };
  tokens.forEach((token, index) => {
    const block = blockAt(tokens, index);
    const level = tokens[index - 1]?.tag;
    if (block === null) return;
    if (token.type === 'inline' && level === 'h3') {
      cards.push({ topics: block.text.replaceAll('`', '').split(', '), blocks: [] });
      topicList.text += ` ${cards[cards.length - 1].topics.join(' ')}`;
    } else if (token.type === 'inline' && level === 'h2') {
      contents.blocks.push(block, (topicList = { kind: 'item', text: '' }));
      cards.push({ topics: [], blocks: [] }); // text that introduces a section has no topic
    } else {
      cards[cards.length - 1].blocks.push(block);
    }
  });
  contents.blocks = contents.blocks.map((block) =>
    block.kind === 'item' ? { kind: 'code', text: wrap(block.text, '', '', '  ') } : block,
  );
  contents.blocks.push({ kind: 'paragraph', text: 'Type `help TOPIC` to read one.' });
  return cards;
}

function blockAt(tokens: Token[], index: number): Block | null {
  const token = tokens[index];
  if (token.type === 'fence' || token.type === 'code_block') {
    // `help` prints what the declarations say by itself.
    const isDerived = fenceInfo(token).rest.startsWith('help --usage');
    return isDerived ? null : { kind: 'code', text: token.content.trimEnd() };
  }
  if (token.type === 'tr_open' && tokens[index + 1].type === 'td_open') {
    const end = tokens.findIndex(({ type }, at) => at > index && type === 'tr_close');
    const [term, ...rest] = tokens
      .slice(index, end)
      .filter(({ children }) => children)
      .map(plainText);
    return { kind: 'row', term, text: rest.filter(Boolean).join('; ') };
  }
  if (token.type !== 'inline' || /^t[dh]$/.test(tokens[index - 1].tag)) return null;
  if (tokens[index - 1].type === 'heading_open') return { kind: 'heading', text: plainText(token) };
  return { kind: token.level > 1 ? 'item' : 'paragraph', text: plainText(token) };
}

function plainText(inline: Token): string {
  const part = ({ type, content }: Token): string =>
    type === 'code_inline' ? `\`${content}\`` : type === 'softbreak' ? ' ' : content;
  return (inline.children ?? []).map(part).join('');
}

function wrap(text: string, first: string, rest: string, gap = ' '): string {
  const lines: string[] = [];
  let [line, indent] = ['', first];
  for (const word of text.trim().split(' ')) {
    if (line !== '' && (indent + line + gap + word).length > width - 4) {
      lines.push(indent + line);
      line = '';
      indent = rest;
    }
    line += line === '' ? word : gap + word;
  }
  return [...lines, indent + line].join('\n');
}

function renderBlock(block: Block): string {
  switch (block.kind) {
    case 'code':
      return block.text.replace(/^(?=.)/gm, '    ');
    case 'item':
      return wrap(block.text, '- ', '  ');
    case 'row': {
      const [term, indent] = [`  ${block.term.replaceAll('`', '')}  `, ' '.repeat(22)];
      if (term.length <= indent.length) return wrap(block.text, term.padEnd(indent.length), indent);
      return `${term.trimEnd()}\n${wrap(block.text, indent, indent)}`;
    }
    default:
      return wrap(block.text, '', '');
  }
}

/** The text of each topic. Cards that share a topic follow one another. */
export function helpTexts(cards: Card[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const { topics, blocks } of cards) {
    const parts = blocks.map((block, index) => {
      const continuesList =
        ['item', 'row'].includes(block.kind) && blocks[index - 1]?.kind === block.kind;
      return `${continuesList ? '' : '\n'}${renderBlock(block)}\n`;
    });
    for (const topic of topics) texts.set(topic, (texts.get(topic) ?? '') + parts.join(''));
  }
  return texts;
}
