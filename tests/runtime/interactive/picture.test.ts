// The picture in the manual is a snapshot of a real screen. `vitest -u` draws it again.
import { expect, test } from 'vitest';
import { openTerminal } from '../../support/terminal.ts';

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
    const look = `fill="${colour}"${cell.isBold() ? ' font-weight="bold"' : ''}`;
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
  const files = { 'access.log': 'a\nb\n', 'error.log': 'c\n' };
  const open = (rc) =>
    openTerminal({
      rc: String.raw`PS1='\[\e[1;34m\]\w\[\e[m\] $ '; ${rc}`,
      files,
      columns: COLUMNS,
      rows: ROWS,
    });
  const [loop, typo, menu] = await Promise.all(
    ['history -s "grep -c . *.log | sort"', '', ''].map(open),
  );
  loop.type(
    'for file in *.log; do\r  echo "$file: $(wc -l < "$file")"  # count lines\rdone\rgrep -',
  );
  await loop.shows(/error.log: 1\n.*sort$/);
  typo.type('gerp error *.log');
  await typo.shows(/log$/);
  menu.type('cd -\t');
  await menu.shows(/-P/);
  await expect(draw([loop, typo, menu])).toMatchFileSnapshot(
    '../../../docs/images/interactive.svg',
  );
});
