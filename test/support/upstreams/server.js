import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';

/**
 * Serves `route(request, url)`, which gives `{status, headers, body}`; a body that is no text or Buffer goes as JSON.
 * Set `intercept(request, response, answer)` to make a fault: it gives another answer, or `null` if it wrote its own.
 */
export async function startUpstream(t, route, tls) {
  const upstream = { requests: [], intercept: undefined };
  async function handle(request, response) {
    upstream.requests.push(request.url);
    const usual = encoded((await route(request, new URL(request.url, upstream.url))) ?? { status: 404 });
    const changed = await upstream.intercept?.(request, response, usual);
    if (changed === null) return;
    const { status, headers, body } = encoded(changed || usual);
    response.writeHead(status, headers).end(body);
  }
  const server = tls ? https.createServer(tls, handle) : http.createServer(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  upstream.url = `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`;
  upstream.stop = () => server.close().closeAllConnections();
  t.teardown(upstream.stop);
  return upstream;
}

function encoded({ status = 200, headers, body = '' }) {
  if (typeof body === 'string' || Buffer.isBuffer(body)) return { status, headers, body };
  return { status, headers: { 'content-type': 'application/json', ...headers }, body: JSON.stringify(body) };
}

/** An `intercept` that announces a whole answer, and hangs up half way through it. */
export function cutOff(_request, response, { headers, body }) {
  const bytes = Buffer.from(body);
  response.writeHead(200, { ...headers, 'content-length': bytes.length });
  response.write(bytes.subarray(0, bytes.length / 2), () => response.destroy());
  return null;
}

/** Confines an `intercept` to the routes that match. */
export const at =
  (pattern, intercept) =>
  (request, ...rest) =>
    pattern.test(request.url) ? intercept(request, ...rest) : undefined;
