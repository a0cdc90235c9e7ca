import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { pipeline } from 'node:stream';

/** A forward proxy that reaches only the given upstreams. `seen` lists each request's method and target. */
export async function startProxy(t, upstreams) {
  const seen = [];
  const isAllowed = (host) => upstreams.some(({ url }) => new URL(url).host === host);
  const server = http.createServer((request, response) => {
    seen.push(`${request.method} ${request.url}`);
    if (!isAllowed(new URL(request.url).host)) return response.writeHead(403).end();
    const onward = http.request(request.url, { method: request.method, headers: request.headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    pipeline(request, onward, (error) => error && response.destroy());
  });
  server.on('connect', (request, socket) => {
    seen.push(`CONNECT ${request.url}`);
    if (!isAllowed(request.url)) return socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(socket, net.connect(request.url.split(':')[1], '127.0.0.1'), socket, () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, seen };
}
