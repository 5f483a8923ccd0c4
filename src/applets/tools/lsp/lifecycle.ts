// The order that the protocol prescribes: initialize, requests, shutdown, exit.
import { PassThrough } from 'node:stream';
import {
  type Connection,
  createConnection,
  ErrorCodes,
  Message,
  type ResponseMessage,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';

type Stage = 'new' | 'serving' | 'shut down';

/** How long, in milliseconds, to wait at the end of an input that stops inside a message. */
const lastWait = 5000;

/** Why a request or notification is out of turn, if it is. */
function objection(stage: Stage, method: string): ResponseMessage['error'] {
  if (stage === 'shut down')
    return { code: ErrorCodes.InvalidRequest, message: 'the server has shut down' };
  if (method === 'initialize') {
    return stage === 'new'
      ? undefined
      : { code: ErrorCodes.InvalidRequest, message: 'the server is already initialized' };
  }
  return stage === 'new'
    ? { code: ErrorCodes.ServerNotInitialized, message: 'initialize must come first' }
    : undefined;
}

/** Standard input, with an `exit` at its end, so that all that came before is answered first. */
function inputEndingInExit(): PassThrough {
  const input = new PassThrough();
  const exit = JSON.stringify({ jsonrpc: '2.0', method: 'exit' });
  process.stdin.pipe(input, { end: false });
  process.stdin.on('end', () => {
    input.write(`Content-Length: ${exit.length}\r\n\r\n${exit}`);
    process.exitCode = 1;
    setTimeout(() => process.exit(), lastWait).unref();
  });
  return input;
}

/** A connection on standard input and output that takes messages one at a time, and only in turn. */
export function connect(): Connection {
  const writer = new StreamMessageWriter(process.stdout);
  let stage: Stage = 'new';
  // The editor has gone, and to report that over the connection would only fail again.
  writer.onError(() => process.exit(stage === 'shut down' ? 0 : 1));
  let previous = Promise.resolve();
  const handle = async (message: Message, next: (message: Message) => unknown): Promise<void> => {
    const isCall = Message.isRequest(message) || Message.isNotification(message);
    const method = isCall ? message.method : null;
    const error = method === null || method === 'exit' ? undefined : objection(stage, method);
    if (error === undefined) {
      if (method === 'initialize') stage = 'serving';
      if (method === 'shutdown') stage = 'shut down';
      await next(message);
    } else if (Message.isRequest(message)) {
      const refusal: ResponseMessage = { jsonrpc: '2.0', id: message.id, error };
      await writer.write(refusal);
    }
  };
  return createConnection(new StreamMessageReader(inputEndingInExit()), writer, {
    messageStrategy: {
      handleMessage(message, next) {
        previous = previous.then(() => handle(message, next));
        return previous;
      },
    },
  });
}
