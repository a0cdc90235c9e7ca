import { createClient } from 'dcc-validation/client';
import { Webhook } from 'standardwebhooks';
import t from 'tap';
import { writeSetup } from '#cli/setup';
import { reserve } from '#demo/ports';
import { FAMILY } from '#demo/samples/certificates';
import { startServers } from '#demo/servers';
import { buildSite } from '#demo/site';
import { tour } from '#demo/tour/tour';
import { scanFile } from '#scanner/scan-file';
import { checkIn } from '#wallet/index';
import { scratch } from '../support/command.js';

const address = await reserve();
const servers = await startServers(scratch(), address.url, writeSetup);
const { samples } = servers;

/** The real client, which also keeps the trips that the airline makes. */
const client = createClient({ url: servers.decoratorUrl, apiKey: servers.apiKey });
const made = [];
const { create } = client.trips;
client.trips.create = async (request) => made[made.push(await create(request)) - 1];

const site = buildSite(address.url, client, servers);
await site.listen(await address.release());
t.teardown(() => servers.close().then(() => site.close()));

const [ILKA, TOMAS] = FAMILY;
const SHOPS = { covid: ['/', 'LW 204'], yellowFever: ['/', 'LW 770'], concert: ['/concert', 'LIVE 12'] };
const CONNECTION = ['/', 'LW 204 + LW 589'];
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const post = (url, fields) =>
  site.inject({ method: 'POST', url, headers: FORM, body: `${new URLSearchParams(fields)}` });
const page = async (url) => (await site.inject(url)).body;
const hasPasses = async (path) => (await page(path)).includes('You are checked in');

function order(travellers, [path, offer] = SHOPS.covid) {
  const rows = travellers.flatMap((each, row) =>
    Object.entries(each).map(([name, value]) => [name + (row + 1), value]),
  );
  return post(path, [['offer', offer], ...rows]);
}

async function book(travellers, shop) {
  const path = (await order(travellers, shop)).headers.location;
  const trip = made.at(-1);
  return { path, trip, desk: trip.checks.map(({ id }) => `/desk${path}/${id}`) };
}

t.test('every sample gets the result that the site announces, and only an OK gets a pass', async (t) => {
  for (const [index, sample] of samples.entries()) {
    const file = `/samples/${sample.id}.${['png', 'pdf', 'txt'][index % 3]}`;
    const certificates = (await scanFile((await site.inject(file)).rawPayload)).codes;
    for (const [requirement, [verdict, ...checks]] of Object.entries(sample.expected)) {
      const { path, trip } = await book([sample.presenter ?? sample.holder], SHOPS[requirement]);
      const heard = page(`${path}/progress?after=${trip.revision}`);
      const { result, results } = await checkIn(trip.checks[0].qr, {
        certificates,
        agreeToStart: () => true,
        agreeToSend: (offer) => offer.certificates[0],
      });
      const reasons = results.map(({ identifier }) => identifier);
      t.same([result, reasons.sort()], [verdict, checks.sort()], `${file}, ${requirement}`);
      t.match(await heard, `<dd>${verdict}</dd>`, 'the webhook brings the verdict');
      t.equal(await hasPasses(path), verdict === 'OK');
    }
  }
});

t.test('only a signed event that is not outdated changes an order', async (t) => {
  const { path, trip } = await book([ILKA]);
  async function send(secret, revision, cleared) {
    const body = JSON.stringify({ type: 'trip.updated', data: { ...trip, revision, cleared } });
    const now = new Date();
    const headers = {
      'content-type': 'application/json',
      'webhook-id': 'event',
      'webhook-timestamp': Math.floor(now / 1000),
      'webhook-signature': new Webhook(secret).sign('event', now, body),
    };
    const { statusCode } = await site.inject({ method: 'POST', url: '/dcc-events', headers, body });
    return [statusCode, await hasPasses(path)];
  }
  t.same(await send(`whsec_${btoa('another secret')}`, 2, true), [400, false]);
  t.same(await send(servers.webhookSecret, 3, false), [204, false]);
  t.same(await send(servers.webhookSecret, 2, true), [204, false]);
  t.same(await send(servers.webhookSecret, 4, true), [204, true]);
});

t.test('the desk lists what is open, and its decisions clear the trip', async (t) => {
  const baby = { ...ILKA, givenName: 'Mats', dateOfBirth: new Date(Date.now() - 1e10).toISOString().slice(0, 10) };
  const { path, trip, desk } = await book([ILKA, baby], CONNECTION);
  const listed = async () => (await page('/desk')).match(new RegExp(`/desk${path}/[\\w-]+`, 'g'));
  t.same(await listed(), desk.slice(0, 2), 'the baby needs nothing');
  t.match(
    await page(desk[1]),
    /to="GH" at="[\d-]+T17:30:00.000Z" departure="[\d-]+T11:00:00.000Z" accept="yellow-fever"/,
  );

  t.equal((await post(desk[0], { decision: 'maybe' })).statusCode, 400);
  await post(desk[0], { decision: 'refuse' });
  t.equal((await post(desk[1], { decision: 'accept' })).headers.location, '/desk');
  t.same([await listed(), await hasPasses(path)], [[desk[0]], false]);

  t.equal((await post(desk[0], { decision: 'accept' })).headers.location, path);
  t.same([await listed(), (await client.trips.get(trip.id)).cleared], [null, true]);
  t.equal((await page(path)).match(/Boarding pass/g).length, 4);
});

t.test('the tour fails on another verdict, and on another reason', async (t) => {
  const revoked = samples.find(({ id }) => id === 'revoked');
  for (const flight of [['OK'], ['CHK', 'REVOKED'], ['NOK', 'EXPIRED']]) {
    const lines = [];
    t.equal(await tour(client, [{ ...revoked, expected: { covid: flight } }], (line) => lines.push(line)), false);
    t.ok(lines.includes(`UNEXPECTED: "Revoked" should give ${flight.join(' ')}.`));
  }
});

t.test('a mistake gets a sentence at its field, and what was typed stays', async (t) => {
  const cases = [
    [[], 'givenName1', 'Enter at least one person'],
    [[{ dateOfBirth: '1984-05-17' }], 'givenName1', 'Enter the name'],
    [[{ ...ILKA, givenName: '!?', familyName: '-' }], 'givenName1', 'Enter the name'],
    [[{ ...ILKA, familyName: 'x'.repeat(61) }], 'familyName1', 'Use at most 60'],
    [[ILKA, {}, { ...TOMAS, familyName: '山田' }], 'familyName3', 'Enter the name in Latin letters'],
    [[{ ...ILKA, familyName: 'Br?ckenau' }], 'familyName1', 'Enter the name in Latin letters'],
    ...['', '04/05/1979', '1983-02-29'].map((dateOfBirth) => [
      [{ ...ILKA, dateOfBirth }],
      'dateOfBirth1',
      'Enter the day',
    ]),
    ...['0084-05-17', '2999-01-01'].map((dateOfBirth) => [[{ ...ILKA, dateOfBirth }], 'dateOfBirth1', 'Enter a date']),
  ];
  for (const [travellers, field, sentence] of cases) {
    const { statusCode, body } = await order(travellers);
    t.equal(statusCode, 400);
    t.match(body, `id="${field}-mistake">${sentence}`);
    for (const value of travellers.flatMap(Object.values)) t.match(body, `value="${value}"`);
  }
  t.match((await order([ILKA], ['/', 'LIVE 12'])).body, 'id="offer-mistake">Choose');
});

t.test('names stay text', async (t) => {
  const traveller = { ...ILKA, givenName: `<i>"Jo" & 'Al'` };
  const { path, desk } = await book([traveller]);
  const refused = await order([{ ...traveller, dateOfBirth: '' }]);
  const atTheDesk = [await page('/desk'), await page(desk[0])];
  await post(desk[0], { decision: 'accept' });
  for (const body of [...atTheDesk, await page(path), refused.body]) {
    t.match(body, '&#60;i&#62;&#34;Jo&#34; &#38; &#39;Al&#39;');
    t.notMatch(body, '<i>');
  }
});

t.test('what is unknown or unreadable gets a page, under the same policy', async (t) => {
  const { path, trip, desk } = await book([ILKA]);
  await client.trips.delete(trip.id);
  const unknown = [
    '/orders/x',
    '/orders/x/progress',
    `${path}x`,
    `${desk[0]}x`,
    '/samples/valid.gif',
    '/samples/none.png',
  ];
  const answers = [
    ...unknown.map((url) => [404, site.inject(url)]),
    [404, post(desk[0], { decision: 'accept' })],
    [400, site.inject('/orders/%E0')],
    [400, site.inject({ method: 'POST', url: '/' })],
    [413, post('/', { givenName1: 'x'.repeat(20_000) })],
    [415, site.inject({ method: 'POST', url: '/', body: { offer: 'LW 204' } })],
  ];
  for (const [statusCode, answer] of answers) {
    const headers = { 'content-type': 'text/html', 'content-security-policy': "default-src 'none'" };
    t.match(await answer, { statusCode, headers, body: '<h1>' });
  }
});

t.test('it holds 500 orders, and erases the oldest for the next', async (t) => {
  const [oldest, second] = [await book([ILKA]), await book([ILKA])];
  for (let count = 2; count < 501; count++) await order([ILKA]);
  t.equal((await site.inject(oldest.path)).statusCode, 404);
  await t.rejects(client.trips.get(oldest.trip.id), { status: 404 });
  t.equal((await site.inject(second.path)).statusCode, 200);
});

t.test('without the decorator, nobody gets a pass', async (t) => {
  const { path, desk } = await book([ILKA]);
  await servers.close();
  for (const answer of await Promise.all([post(desk[0], { decision: 'accept' }), order([ILKA])])) {
    t.match(answer, { statusCode: 503, body: 'Check-in is not available' });
  }
  t.notOk(await hasPasses(path));
});
