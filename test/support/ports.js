import { once } from 'node:events';
import { createServer } from 'node:net';

// Below the range that the system hands to outgoing connections, and apart for each process: a port that is
// free now must still be so when a server starts, or starts again.
const [FIRST, BLOCK, BLOCKS] = [11_000, 100, 200];
const base = FIRST + (process.pid % BLOCKS) * BLOCK;
let taken = 0;

export async function freePort() {
  for (;;) {
    const port = FIRST + ((base - FIRST + taken++) % (BLOCK * BLOCKS));
    const server = createServer().listen(port, '127.0.0.1');
    if (await once(server, 'listening').catch(() => false)) {
      await once(server.close(), 'close');
      return port;
    }
  }
}
