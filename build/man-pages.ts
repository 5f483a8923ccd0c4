// The man pages that `install` writes, put together from cards of the reference.
import type { Block, Card } from './cards.ts';

/** `install` knows our pages by this first line, so it must never change. */
const mark = '.\\" Written by oils-for-unix install';

const shellSections = {
  'START-UP FILES': 'config',
  ENVIRONMENT: 'environment',
  'EXIT STATUS': 'exit-codes',
};

const pages: Record<string, { summary: string; sections: Record<string, string> }> = {
  'oils-for-unix': {
    summary: 'the OSH and YSH shells and their tools',
    sections: { DESCRIPTION: 'oils-usage' },
  },
  osh: {
    summary: 'a shell that runs POSIX and bash scripts',
    sections: { DESCRIPTION: 'osh-usage', ...shellSections, REFERENCE: 'osh-chapters' },
  },
  ysh: {
    summary: 'a shell with typed data',
    sections: { DESCRIPTION: 'ysh-usage', ...shellSections, REFERENCE: 'ysh-chapters' },
  },
};

export function manPages(cards: Card[]): Map<string, string> {
  const names = Object.keys(pages);
  const written = Object.entries(pages).map(([name, { summary, sections }]): [string, string] => {
    const body = Object.entries(sections).flatMap(([heading, topic]) => [
      `.SH ${heading}`,
      ...cards
        .filter(({ topics }) => topics.includes(topic))
        .flatMap(({ blocks }) => blocks.map(roff)),
    ]);
    const others = names.filter((other) => other !== name).map((other) => `\\fB${other}\\fR(1)`);
    const head = [
      mark,
      `.TH ${name.toUpperCase()} 1 "" oils-for-unix`,
      '.SH NAME',
      `${name} \\- ${summary}`,
    ];
    return [`${name}.1`, [...head, ...body, '.SH SEE ALSO', others.join(', '), ''].join('\n')];
  });
  return new Map(written);
}

function roff(block: Block): string {
  switch (block.kind) {
    case 'code':
      return `.PP\n.RS 4\n.nf\n${literal(block.text)}\n.fi\n.RE`;
    case 'heading':
      return `.SS ${prose(block.text)}`;
    case 'item':
      return `.IP \\(bu 2\n${prose(block.text)}`;
    case 'row':
      return `.TP\n${prose(block.term)}\n${prose(block.text)}`;
    case 'paragraph':
      return `.PP\n${prose(block.text)}`;
  }
}

function literal(text: string): string {
  const escapes: Record<string, string> = { '\\': '\\e', '-': '\\-', "'": '\\(aq' };
  return text.replace(/[\\'-]/g, (character) => escapes[character]).replace(/^\./gm, '\\&.');
}

function prose(text: string): string {
  return literal(text).replace(/`([^`]*)`/g, '\\fB$1\\fR');
}
