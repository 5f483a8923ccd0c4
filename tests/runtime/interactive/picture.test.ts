// The picture in the manual is a snapshot of a real screen. `vitest -u` draws it again.
import { expect, test } from 'vitest';
import { ctrl, openTerminal } from '../../support/terminal.ts';

const [COLUMNS, ROWS, WIDTH, HEIGHT, MARGIN] = [76, 14, 9, 20, 16];
const [BACKGROUND, FOREGROUND] = ['#1d2027', '#dcdfe4'];
const palette = '#000 #f0717a #98c379 #e5c07b #61afef #c678dd #56b6c2 #dcdfe4 #7f8796'.split(' ');

const escapeXml = (text) => text.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`);

/** Runs of cells that look alike. */
function runsOf(terminal, y) {
  const runs = [];
  for (let x = 0; x < COLUMNS; x++) {
    const cell = terminal.cell(y, x);
    const colour = cell.isFgDefault() ? FOREGROUND : palette[cell.getFgColor()];
    const look = `fill="${colour}"${cell.isBold() ? ' font-weight="bold"' : ''}${cell.isInverse() ? ' text-decoration="underline"' : ''}`;
    const [char, last] = [cell.getChars().trim(), runs.at(-1)];
    if (char && last?.look === look && last.x + last.text.length === x) last.text += char;
    else if (char) runs.push({ x, look, text: char });
  }
  return runs;
}

function draw(terminals) {
  let top = MARGIN;
  const shapes = terminals.flatMap((terminal) => {
    const rows = terminal.text().split('\n').length;
    const [row, column] = terminal.cursor();
    const place = (x, y) => `x="${MARGIN + x * WIDTH}" y="${top + y * HEIGHT}"`;
    const texts = Array.from({ length: rows }, (_, y) =>
      runsOf(terminal, y).map(
        ({ x, look, text }) =>
          `<text ${place(x, y + 0.75)} textLength="${text.length * WIDTH}" ${look}>${escapeXml(text)}</text>`,
      ),
    );
    const cursor = `<rect ${place(column, row)} width="2" height="${HEIGHT}" fill="${FOREGROUND}"/>`;
    top += (rows + 1) * HEIGHT;
    return [...texts.flat(), cursor];
  });
  const size = `width="${COLUMNS * WIDTH + 2 * MARGIN}" height="${top - HEIGHT + MARGIN}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="monospace" font-size="15">`,
    `<rect ${size} rx="8" fill="${BACKGROUND}"/>`,
    ...shapes,
    '</svg>\n',
  ].join('\n');
}

test('the picture in the manual is current', async () => {
  const page = [
    ['--follow', 'keep printing as the log grows'],
    ['--format=NAME', 'print as text, json or tsv'],
    ['--from=TIME', 'start at this time'],
  ];
  const files = {
    'site/.git/HEAD': 'ref: refs/heads/main\n',
    'site/access.log': 'a\nb\n',
    'bin/logs': '#!/bin/sh\n',
    'man/man1/logs.1': page.map(([flag, text]) => `.TP\n${flag}\n${text}\n`).join(''),
    // The prompt ends in `#` for root, and the picture must not depend on who draws it.
    '.bashrc': `PATH=~/bin:$PATH PS1="\${PS1%???}$ "; cd site`,
  };
  const open = () => openTerminal({ args: 'osh', files, columns: COLUMNS, rows: ROWS });
  const [typo, menu, search] = await Promise.all([open(), open(), open()]);
  typo.type('gerp -c . access.log\rgrep -c . acc');
  await typo.shows(/grep -c . access.log$/);
  menu.type('logs --f\t');
  await menu.shows(/--from/);
  search.type('grep -q 404 *.log\rcd\rgrep -c . site/*.log\r', ctrl('l'), ctrl('r'), 'grep');
  await search.shows(/^\(reverse.*grep'[^]*\[1\].*$/);
  await expect(draw([typo, menu, search])).toMatchFileSnapshot(
    '../../../docs/images/interactive.svg',
  );
});
