// Certificates full of marker values go through everything; the markers must come out nowhere but at the wallet.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import path from 'node:path';
import t from 'tap';
import { RSA_GCM } from '#shared/protocol/schemes';
import { DAY, issue, NOW, rule, testResult, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { needsRedis } from '../support/needs.js';
import { freePort } from '../support/ports.js';
import { begin, call, seal, send, submit, walletKey } from '../support/protocol.js';
import { startRedis } from '../support/redis.js';
import { startStack } from '../support/stack.js';
import { bookingSystem, otherProvider } from '../support/stand-ins.js';

const traveller = { familyName: 'Markerfamily', givenName: 'Markergiven', dateOfBirth: '1953-11-23' };
const holder = {
  nam: { fn: 'Markerfamily', fnt: 'MARKERFAMILY', gn: 'Markergiven', gnt: 'MARKERGIVEN' },
  dob: '1953-11-23',
};
const entry = { ci: 'URN:UVCI:01:DE:MARKERID', is: 'Markerissuer' };
const MARKERS = /marker(family|given|id|issuer|product|centre|label)|1953-11-23|260373001/i;

/** With everything that looks like base64 decoded too, twice over: a token holds a token. */
function unwrapped(text, depth = 2) {
  const inner = (text.match(/[\w+/-]{24,}/g) ?? [])
    .map((run) => Buffer.from(run, 'base64').toString('latin1'))
    .join('\n');
  return depth ? `${text}\n${unwrapped(inner, depth - 1)}` : text;
}

/** Passes bytes on to `port`, and keeps a copy of both directions. */
async function tap(t, port) {
  const seen = { text: '' };
  const server = createServer((client) => {
    const upstream = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      from
        .on('data', (bytes) => (seen.text += bytes.toString('latin1')))
        .on('error', () => to.destroy())
        .pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => void server.close());
  return Object.assign(seen, { port: server.address().port });
}

t.test('nothing of a certificate, and no reason, is kept or passed on', needsRedis, async (t) => {
  const traffic = await tap(t, (await startRedis(t)).port);
  const [system, other] = [await bookingSystem(t), await otherProvider(t)];
  const metrics = [await freePort(), await freePort()].map((port) => ({ host: '127.0.0.1', port }));
  const common = { store: `redis://127.0.0.1:${traffic.port}`, logLevel: 'trace', rateLimitPerMinute: 10_000 };
  const chatty = rule({
    Identifier: 'OWN-1',
    Category: 'Standard',
    Engine: 'JSONLOGIC',
    Logic: { log: { var: 'payload.v.0.mp' } },
  });
  const stack = await startStack(t, {
    processes: true,
    service: ({ providers }, save) => ({
      ...common,
      metrics: metrics[0],
      providers: [...providers, { identity: other.identity, rules: [save('own.json', chatty)] }],
    }),
    decorator: { ...common, metrics: metrics[1], bookingSystem: system.config },
  });

  const certificates = [
    issue(stack.issuer, vaccination({ ...entry, mp: 'Markerproduct' }, holder)),
    issue(stack.issuer, vaccination({ ...entry, mp: 'Markerproduct', dn: 1 }, holder)),
    issue(stack.issuer, vaccination(entry, holder), { iat: NOW - 9 * DAY, exp: NOW - DAY }),
    issue(stack.issuer, vaccination({ ...entry, dt: 'Markerproduct' }, holder)),
    issue(stack.issuer, testResult({ ...entry, tr: '260373001', tc: 'Markercentre' }, holder)),
  ].map(({ text }) => text);

  const [reasons, verdicts, subjects, answers] = [[], [], [], []];
  for (const text of certificates) {
    const booking = await stack.book({ traveller, label: 'Markerlabel' });
    const attempt = await begin(booking);
    await stack.api('POST', '/bookings', { traveller, trip: { to: 'Markerlabel', arrival: '1953-11-23' } });
    for (const bad of [`{"dcc": "${text}"`, { dcc: text }, seal({ ...attempt, key: walletKey() }, text)]) {
      answers.push(await (await send(attempt, bad)).text());
    }
    await call(`${stack.V}/Markerfamily?dob=1953-11-23`, attempt.token);
    const { result, results } = await submit(attempt, text, { scheme: RSA_GCM });
    reasons.push(...results, ...(await submit(await other.attempt(stack.V), text)).results);
    verdicts.push(result);
    subjects.push(booking.subject);
    answers.push(
      JSON.stringify(await stack.statusOf(booking)),
      await (await call(`${stack.D}/status`, booking.qr.token)).text(),
    );
  }
  t.strictSame(verdicts, ['OK', 'CHK', 'NOK', 'NOK', 'NOK']);
  await until('deliveries', () => system.taken.length === 5 && other.requests.filter(({ body }) => body).length === 5);
  const scraped = (
    await Promise.all(metrics.map(async ({ port }) => (await fetch(`http://127.0.0.1:${port}/metrics`)).text()))
  ).join('');
  for (const server of [stack.service, stack.decorator]) process.kill(server.pid, 'SIGTERM');
  await Promise.all([stack.service.exited, stack.decorator.exited]);

  const written = readdirSync(stack.dir, { recursive: true, withFileTypes: true }).filter((file) => file.isFile());
  const places = {
    Redis: traffic.text,
    logs: stack.service.log + stack.decorator.log,
    provider: JSON.stringify([system.requests, other.requests, answers]),
    metrics: scraped,
    files: written.map((file) => readFileSync(path.join(file.parentPath, file.name), 'latin1')).join('\n'),
  };
  t.match(unwrapped(places.Redis), /"result":"CHK"/, 'the search sees into tokens');
  t.match(places.logs, /"route":"\/validate\/:sub","status":422/);
  t.match(places.metrics, /dcc_failed_checks_total\{identifier="TESTPOSITIVE"\} 2/, 'metrics have totals');

  for (const [place, raw] of Object.entries(places)) {
    const text = unwrapped(raw);
    t.equal(MARKERS.exec(text)?.[0], undefined, `no marker in ${place}`);
    t.notOk(
      certificates.some((certificate) => text.includes(certificate.slice(40, 70))),
      `no certificate in ${place}`,
    );
    // The files hold the rules, and so their names and descriptions.
    const told = reasons.filter(({ type }) => place !== 'files' || type === 'TechnicalVerification');
    const words = told.flatMap(({ identifier, details }) => (place === 'metrics' ? [details] : [details, identifier]));
    t.strictSame(
      words.filter((word) => text.includes(word)),
      [],
      `no reason in ${place}`,
    );
  }
  for (const place of ['logs', 'metrics', 'files']) {
    t.strictSame(
      subjects.filter((subject) => places[place].includes(subject)),
      [],
      `no subject in ${place}`,
    );
    t.notMatch(places[place], /eyJ[\w-]+\.eyJ/, `no token in ${place}`);
  }
  t.notMatch(places.logs + places.Redis, stack.configs.decorator.apiKeys[0]);
});
