import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { InputError } from '#shared/errors';

const HOST = '127.0.0.1';

interface Address {
  url: string;
  /** Frees the port for the server that it was held for. */
  release(): Promise<{ host: string; port: number }>;
}

/** Holds a port, or with 0 a free one. The servers name each other, so every address is needed before any starts. */
export async function reserve(wanted = 0): Promise<Address> {
  const placeholder = createServer((socket) => socket.destroy()).listen(wanted, HOST);
  await once(placeholder, 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
    throw new InputError(`port ${wanted} on ${HOST} ${cause}; choose another with --port`);
  });
  const { port } = placeholder.address() as AddressInfo;
  return {
    url: `http://${HOST}:${port}`,
    async release() {
      await once(placeholder.close(), 'close');
      return { host: HOST, port };
    },
  };
}
