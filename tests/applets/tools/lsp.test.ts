import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-jsonrpc/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { executable, tempDirectory } from '../../support/shell.ts';

/** Starts the server and opens `text` as `name`. */
async function editor(name: string, text: string, files = {}) {
  const directory = tempDirectory(files);
  const uri = pathToFileURL(join(directory, name)).href;
  const server = spawn(executable, ['lsp', '--stdio'], { cwd: directory });
  onTestFinished(() => void server.kill());
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  connection.listen();
  const diagnostics = () =>
    new Promise((done) =>
      connection.onNotification('textDocument/publishDiagnostics', (params) =>
        done(params.diagnostics),
      ),
    );
  const { capabilities } = await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
  });
  const opened = diagnostics();
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, languageId: 'sh', version: 1, text },
  });
  const ask = (method: string, params = {}) =>
    connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...params });
  const askAt = (method: string, line: number, character: number, params = {}) =>
    ask(method, { position: { line, character }, ...params });
  const edited = (edits) => TextDocument.applyEdits(TextDocument.create(uri, 'sh', 1, text), edits);
  return {
    uri,
    server,
    connection,
    capabilities,
    opened: await opened,
    diagnostics,
    ask,
    askAt,
    edited,
  };
}

function range(line: number, from: number, to: number) {
  return { start: { line, character: from }, end: { line, character: to } };
}

test('diagnostics follow typing, in UTF-16 columns', async () => {
  const { uri, connection, opened, diagnostics } = await editor('a.sh', 'cp 😀 $1\n');
  expect(opened).toMatchObject([{ code: 'unquoted-expansion', range: range(0, 6, 8) }]);
  const next = diagnostics();
  await connection.sendNotification('textDocument/didChange', {
    textDocument: { uri, version: 2 },
    contentChanges: [{ range: range(0, 6, 6), text: '"' }],
  });
  expect(await next).toMatchObject([{ code: 'syntax', severity: 1, range: range(0, 6, 7) }]);
});

test('a quick fix mends a finding or silences it', async () => {
  const { uri, ask, edited } = await editor('a.sh', '{\n  cp $1 .\n}\n');
  const actions = await ask('codeAction', { range: range(1, 6, 6), context: { diagnostics: [] } });
  expect(actions.map(({ edit }) => edited(edit.changes[uri]))).toEqual([
    '{\n  cp "$1" .\n}\n',
    '{\n  # lint: disable=unquoted-expansion\n  cp $1 .\n}\n',
  ]);
});

test('names are followed into a sourced file', async () => {
  const files = { 'lib.sh': '# Says hello.\ngreet() { echo hi; }\n' };
  const { askAt } = await editor('a.sh', '. ./lib.sh\ngreet\n', files);
  expect(await askAt('definition', 1, 2)).toMatchObject({
    uri: expect.stringMatching(/lib\.sh$/),
    range: range(1, 0, 5),
  });
  expect((await askAt('hover', 1, 2)).contents.value).toMatch(/greet\(\)\n[^]*Says hello\./);
  expect(await askAt('references', 1, 2, { context: { includeDeclaration: true } })).toHaveLength(
    2,
  );
});

test('hover shows doc comments, help and signatures', async () => {
  const { askAt } = await editor('a.ysh', "proc p {\n  ### Ships it.\n}\np\ncd $[len('')]\n");
  expect((await askAt('hover', 3, 0)).contents.value).toMatch('Ships it.');
  expect((await askAt('hover', 4, 0)).contents.value).toMatch(/directory/);
  expect((await askAt('hover', 4, 6)).contents.value).toMatch(/len\(\w+\)/);
});

test('a rename keeps to its scope, and keeps the key of {x}', async () => {
  const text = 'var x = 1\nfunc f(x) { return ({x}) }\necho "$x"\n';
  const { uri, askAt, edited } = await editor('a.ysh', text);
  const { changes } = await askAt('rename', 1, 7, { newName: 'y' });
  expect(edited(changes[uri])).toBe('var x = 1\nfunc f(y) { return ({x: y}) }\necho "$x"\n');
  await expect(askAt('rename', 0, 4, { newName: 'f' })).rejects.toThrow('already in use');
  await expect(askAt('prepareRename', 2, 1)).rejects.toThrow('only a name');
});

test('completion works on lines that do not parse', async () => {
  const { askAt } = await editor(
    'a.ysh',
    'var items = []\nproc ship { echo }\nsh\ncall items->\necho "$',
  );
  const labels = async (line: number, character: number) =>
    (await askAt('completion', line, character)).map(({ label }) => label);
  expect(await labels(2, 2)).toEqual(expect.arrayContaining(['ship', 'shopt', 'var']));
  expect(await labels(3, 12)).toContain('append');
  expect(await labels(4, 7)).toEqual(['items']);
});

test('outline, formatting, tokens and shutdown', async () => {
  const { ask, edited, capabilities, connection, server } = await editor(
    'a.sh',
    'n=1\nf()  { local m; }\n',
  );
  expect(await ask('documentSymbol')).toMatchObject([
    { name: 'n' },
    { name: 'f', children: [{ name: 'm' }] },
  ]);
  expect(edited(await ask('formatting', { options: {} }))).toBe('n=1\nf() { local m; }\n');
  const variable = capabilities.semanticTokensProvider.legend.tokenTypes.indexOf('variable');
  expect((await ask('semanticTokens/full')).data.slice(0, 5)).toEqual([0, 0, 1, variable, 0]);

  await connection.sendRequest('shutdown');
  const exited = once(server, 'exit');
  await connection.sendNotification('exit');
  expect(await exited).toEqual([0, null]);
});
