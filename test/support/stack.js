// Both servers, set up by `init` and started on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pino } from 'pino';
import { Agent, fetch } from 'undici';
import { writeSetup } from '#cli/setup';
import { openDecorator } from '#decorator/app';
import { loadDecoratorConfig } from '#decorator/config';
import { serve } from '#shared/server/serve';
import { openService } from '#validation-service/app';
import { loadServiceConfig } from '#validation-service/config';
import { createIssuer, DAY, iso, NOW, rule, TRAVELLER } from './certificates.js';
import { MAIN, scratch, until } from './command.js';
import { madeOnce } from './made-once.js';
import { freePort } from './ports.js';

const ROLES = { service: [loadServiceConfig, openService], decorator: [loadDecoratorConfig, openDecorator] };

export const booking = ({ trip, ...changes } = {}) => ({
  traveller: TRAVELLER,
  trip: { from: 'DE', to: 'NL', departure: iso(NOW + DAY), arrival: iso(NOW + DAY + 7200), ...trip },
  ...changes,
});

/**
 * By default the service trusts `issuer`, and the Netherlands ask for a completed course and nothing else.
 * `service` and `decorator` are merged into the configuration; a function gets the usual one, and `save`.
 * The servers run in this process, on `clock`; with `processes` they run as the command does.
 */
export async function startStack(t, options = {}) {
  const stack = await prepareStack(t, options);
  [stack.service, stack.decorator] = await Promise.all([stack.start('service'), stack.start('decorator')]);
  return stack;
}

/** The same without starting anything. `scheme: 'https'` gives TLS, and mutual TLS between the two. */
export async function prepareStack(t, { scheme = 'http', clock, processes, readySeconds, ...changes } = {}) {
  const dir = scratch();
  const [V, D] = [`${scheme}://127.0.0.1:${await freePort()}`, `${scheme}://127.0.0.1:${await freePort()}`];
  const [files, issuer] = await Promise.all([copySetup(dir, V, D), createIssuer()]);
  const save = (name, content) => {
    writeFileSync(path.join(dir, name), typeof content === 'string' ? content : JSON.stringify(content));
    return path.join(dir, name);
  };

  const trustData = {
    trust: [save('signer.pem', issuer.certificate.toString())],
    rules: [save('rules.json', rule())],
    unrestricted: ['NL'],
  };
  const configs = {};
  for (const [role, extra] of Object.entries({ service: trustData, decorator: {} })) {
    const usual = { ...JSON.parse(readFileSync(files[role])), rateLimitPerMinute: 0, drainSeconds: 0, ...extra };
    configs[role] = { ...usual, ...(typeof changes[role] === 'function' ? changes[role](usual, save) : changes[role]) };
    writeFileSync(files[role], JSON.stringify(configs[role]));
  }

  const ca = [files.service, files.decorator].map((file) =>
    readFileSync(path.join(file, '../tls/certificate.pem'), 'utf8'),
  );
  const dispatcher = new Agent({ connect: { ca } });
  t.teardown(() => dispatcher.destroy());
  const call = (url, init) => fetch(url, { dispatcher, ...init });

  /**
   * Starts an instance and waits until it is ready. With another `port`, it runs beside the first.
   * `replace` gets the server's dependencies, and gives those to use instead.
   */
  async function start(
    role,
    { port = configs[role].listen.port, ready = true, scheme: listensWith = scheme, replace, ...more } = {},
  ) {
    const file = path.join(files[role], `../config-${port}.json`);
    writeFileSync(file, JSON.stringify({ ...configs[role], listen: { host: '127.0.0.1', port }, ...more }));
    const server = processes ? launch(role, file) : await runHere(role, file, clock, replace);
    t.teardown(() => server.kill());
    server.url = `${listensWith}://127.0.0.1:${port}`;
    const route = `${server.url}/health/${ready ? 'ready' : 'live'}`;
    await until(`${role} at ${route}`, async () => server.exitCode?.() != null || (await call(route)).ok, readySeconds);
    if (server.exitCode?.() != null) throw new Error(`the ${role} exited: ${server.log}`);
    return server;
  }

  const api = (method, route, body, base = D) =>
    call(base + route, {
      method,
      headers: { authorization: `Bearer ${configs.decorator.apiKeys[0]}`, 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    });

  async function book(changes, base) {
    const response = await api('POST', '/bookings', booking(changes), base);
    if (response.status !== 201) throw new Error(`POST /bookings: ${response.status} ${await response.text()}`);
    return response.json();
  }

  const statusOf = async ({ subject }, base) => (await api('GET', `/bookings/${subject}`, undefined, base)).json();
  return { V, D, dir, files, configs, issuer, ca, save, fetch: call, start, api, book, statusOf };
}

const SAMPLE_PORTS = { service: 65_001, decorator: 65_002 };

/** What `init` wrote for other ports, since its RSA key takes a second to make. */
async function copySetup(dir, V, D) {
  const [service, decorator] = [new URL(V), new URL(D)];
  const base = `${service.protocol}//127.0.0.1`;
  const urls = { serviceUrl: `${base}:${SAMPLE_PORTS.service}`, decoratorUrl: `${base}:${SAMPLE_PORTS.decorator}` };
  const original = await madeOnce(`setup-${service.protocol.slice(0, -1)}`, (folder) => writeSetup(folder, urls));
  cpSync(original, dir, { recursive: true });

  const files = {
    service: path.join(dir, 'validation-service/config.json'),
    decorator: path.join(dir, 'decorator/config.json'),
  };
  for (const file of Object.values(files)) {
    const text = readFileSync(file, 'utf8');
    writeFileSync(
      file,
      text.replaceAll(SAMPLE_PORTS.service, service.port).replaceAll(SAMPLE_PORTS.decorator, decorator.port),
    );
  }
  return files;
}

async function runHere(role, file, clock, replace = () => ({})) {
  const [load, open] = ROLES[role];
  const server = { log: '' };
  const log = pino({ level: 'trace' }, { write: (line) => (server.log += line) });
  const { close, metrics } = await serve(
    await load(file),
    (config, usual) => open(config, { ...usual, ...replace(usual) }),
    log,
    clock,
  );
  return Object.assign(server, { metrics, kill: close });
}

function launch(role, file) {
  const child = spawn(process.execPath, [MAIN, role, '--config', file]);
  // Workers end with their primary, and only then do the pipes close.
  const exited = once(child, 'close').then(([code]) => code);
  const kill = () => {
    child.kill('SIGKILL');
    return exited;
  };
  process.setMaxListeners(0).once('exit', kill);
  const server = { pid: child.pid, log: '', exited, exitCode: () => child.exitCode, kill };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (server.log += text));
  return server;
}
