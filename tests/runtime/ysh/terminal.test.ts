// What YSH does differently when a person is watching.
import { expect, test } from 'vitest';
import { openTerminal } from '../../support/terminal.ts';

function watch(code: string, columns = 60) {
  const library = 'source $LIB_YSH/stream.ysh; source $LIB_YSH/table.ysh';
  return openTerminal({
    args: 'ysh main.ysh',
    files: { 'main.ysh': `${library}\n${code}` },
    columns,
  });
}

test('a value fits the width of the terminal', async () => {
  const terminal = await watch("= {first: 'some text', second: 'more text'}", 30);
  await terminal.shows("(Dict)\n{\n    first: 'some text',\n    second: 'more text'\n}");
});

test('a table is aligned, and shown while its input is still open', async () => {
  const terminal = await watch(`
    { table write ({name: ['a', 'long'], n: [100, 2]}); read --raw-line } | where [n > 0]`);
  await terminal.shows('!tsv8  name    n\n!type  Str   Int\n       a     100\n       long    2');
});

test('parallel turns show their progress, and clear it at the end', async () => {
  const terminal = await watch(`
    write quick slow | each-line --max-jobs 2 {
      if (_line === 'slow') { read --raw-line < /dev/tty }
      echo $_line
    }`);
  await terminal.shows('quick\n1 done, 1 running');
  terminal.type('\r');
  await terminal.shows(/slow$/);
  expect(await terminal.exited).toBe(0);
});
