import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { executable, runApplet } from '../../support/shell.ts';

type Call = [method: string, params?: object];

/** Each message gets its index as its id, unless it is a notification. */
function framed(...calls: Call[]) {
  const frames = calls.map(([method, params], id) => {
    const body = JSON.stringify({
      jsonrpc: '2.0',
      method,
      params,
      id: /exit|did/.test(method) ? undefined : id,
    });
    return `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
  });
  return frames.join('');
}

/** Sends all the messages at once. */
async function exchange(...calls: Call[]) {
  const { stdout, status } = await runApplet(['lsp'], { stdin: framed(...calls) });
  const messages = stdout
    .split(/Content-Length: \d+\r\n\r\n/)
    .slice(1)
    .map((text) => JSON.parse(text));
  return { replies: messages.filter((message) => 'id' in message), status };
}

const start: [string, object] = ['initialize', { processId: null, capabilities: {} }];
const textDocument = { uri: 'file://localhost/n%FF.sh', languageId: 'sh', version: 1 };
const outline: [string, object] = ['textDocument/documentSymbol', { textDocument }];

test('requests out of turn are refused, and all are answered before the exit', async () => {
  const { replies, status } = await exchange(
    outline,
    start,
    start,
    outline,
    ['shutdown'],
    outline,
    ['exit'],
  );
  expect(replies.map(({ error }) => error?.code ?? 0)).toEqual([-32002, 0, -32600, 0, 0, -32600]);
  expect(status).toBe(0);
});

test('a lone CR ends a line, in a file whose name is not UTF-8', async () => {
  const opened = { textDocument: { ...textDocument, text: '# a\rb\nf() { :; }\n' } };
  const { replies, status } = await exchange(start, ['textDocument/didOpen', opened], outline);
  expect(replies[1].result).toMatchObject([{ name: 'f', range: { start: { line: 2 } } }]);
  expect(status).toBe(1);
});

test('the server ends quietly if the editor has gone when its diagnostics are ready', async () => {
  const server = spawn(executable, ['lsp']);
  server.stdin.write(framed(start));
  await once(server.stdout, 'data');
  server.stdout.destroy();
  const opened = { textDocument: { ...textDocument, text: 'true\n' } };
  server.stdin.write(framed(['textDocument/didOpen', opened]));
  const [stderr, [status]] = await Promise.all([text(server.stderr), once(server, 'exit')]);
  expect({ stderr, status }).toEqual({ stderr: '', status: 1 });
});
