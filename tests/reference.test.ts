import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { readCards } from '../build/cards.ts';
import { dropDeferred } from '../build/defer-plugin.ts';
import { listOptions } from '../src/lang/options.ts';
import { runShell, shellTest } from './support/shell.ts';

const cards = readCards();
const withExample = cards.filter(({ blocks }) =>
  blocks.some(({ kind, text }) => kind === 'code' && text.startsWith('$ ')),
);
const documented = new Set(withExample.flatMap(({ topics }) => topics));
const undocumented = (names: string[]) => names.filter((name) => !documented.has(name));

async function listed(code: string, shell: 'osh' | 'ysh' = 'osh') {
  const names = (await runShell({ code, shell })).stdout.split('\n').filter(Boolean);
  expect(names.length).toBeGreaterThan(3);
  return names;
}

test('every builtin has a card with an example', async () => {
  expect(undocumented(await listed('compgen -b'))).toEqual([]);
});

test('every option has one', () => {
  expect(undocumented(listOptions().map(({ name }) => name))).toEqual([]);
});

test.each(['osh', 'ysh'] as const)('every variable that %s starts with has one', async (shell) => {
  const names = await listed(`env -i "$OILS" ${shell} -c 'compgen -v'`);
  expect(undocumented(names)).toEqual([]);
});

test('every function and method has one', async () => {
  const entryPoints = ['src/runtime/ysh/functions/library.ts'];
  const bundle = await build({
    entryPoints,
    bundle: true,
    write: false,
    globalName: 'library',
    plugins: dropDeferred,
  });
  const { functionTable, methodTables, mutatorTables } = new Function(
    `${bundle.outputFiles[0].text}; return library`,
  )();
  const functions = Object.keys(functionTable()).map((name) => `${name}()`);
  const methods = [
    ...Object.entries<object>(methodTables()),
    ...Object.entries<object>(mutatorTables()),
  ].flatMap(([type, table]) => Object.keys(table).map((name) => `${type}/${name}`));
  expect(undocumented([...functions, ...methods])).toEqual([]);
});

shellTest('a card has the declared flags, the text and an example', {
  code: 'help unalias',
  stdout: /^~~~ unalias ~~~\n\nunalias \[-a\].*\n {2}-a .*\n\nRemoves aliases\.\n\n {4}\$ alias/,
});

shellTest('a topic can be spelt in several ways', {
  code: String.raw`help len 'List->pop' Str.trim findLast '$RANDOM' 'pop?' cmd/append | grep '^~~~'`,
  stdout: ['len()', 'List/pop', 'Str/trim', 'Str/findLast', 'RANDOM', 'popd', 'append']
    .map((topic) => `~~~ ${topic} ~~~\n`)
    .join(''),
});

shellTest('a chapter lists its topics', {
  code: 'help ysh-type-method',
  stdout: /Lists\n\n +List +List\/append/,
});

shellTest('an unknown topic suggests a near one', {
  code: 'help pipefial',
  stdout: '',
  stderr: /no help topics match 'pipefial'[^]*pipefail/,
  status: 1,
});
