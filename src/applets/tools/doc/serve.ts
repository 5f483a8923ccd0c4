// `doc serve`: the site is held in memory, so nothing else on disk can be asked for.
import { once } from 'node:events';
import { watch } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { describeError, ToolError, UsageError } from '../failure.ts';
import { decodeUrl } from './links.ts';
import { findSources } from './pages.ts';
import { buildSite, printWarning, type Site } from './site.ts';

const host = '127.0.0.1';
const changesPath = '/.changes';
const reloadScript = `<script>new EventSource('${changesPath}').onmessage = () => location.reload();</script>`;
const settleMilliseconds = 100;

const contentTypes = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.jpg', 'image/jpeg'],
  ['.jpeg', 'image/jpeg'],
  ['.gif', 'image/gif'],
  ['.webp', 'image/webp'],
  ['.pdf', 'application/pdf'],
]);

export async function serve(source: string, port: number): Promise<void> {
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw new UsageError('--port must be a number from 0 to 65535');
  }
  let site = await buildSite(source, printWarning);
  const readers = new Set<ServerResponse>();

  const server = createServer((request, response) => {
    if (request.url !== changesPath) return respond(site, request, response);
    readers.add(response.on('close', () => readers.delete(response)));
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
  });
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new ToolError(`port ${port}: ${describeError(error)}; choose another with --port`);
  });

  const rebuild = async (): Promise<void> => {
    try {
      site = await buildSite(source, printWarning);
      console.log('rebuilt');
      for (const reader of readers) reader.write('data: changed\n\n');
    } catch (error) {
      console.error(`${describeError(error)}\nstill serving the last good build`);
    }
  };
  let timer: NodeJS.Timeout | undefined;
  watch(findSources(source).folder, { recursive: true }, () => {
    clearTimeout(timer);
    timer = setTimeout(rebuild, settleMilliseconds);
  }).on('error', () => undefined); // a file that vanished while it was being looked at
  console.log(`serving on http://${host}:${(server.address() as AddressInfo).port}/`);
}

function respond(site: Site, request: IncomingMessage, response: ServerResponse): void {
  // Another site can point a name of its own at this address.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? '')) {
    response.writeHead(403).end('This server answers only to localhost.\n');
    return;
  }
  const [url] = (request.url ?? '/').split('?');
  const path = decodeUrl(url.replace(/\/$/, '/index.html').slice(1));
  const content = site.get(path);
  const type = contentTypes.get(extname(path)) ?? 'text/plain; charset=utf-8';
  if (content === undefined) response.writeHead(404).end('There is no such page.\n');
  else {
    response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' });
    response.end(path.endsWith('.html') ? content + reloadScript : content);
  }
}
