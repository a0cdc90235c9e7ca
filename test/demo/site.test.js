import t from 'tap';
import { writeSetup } from '#cli/setup';
import { BookingApi } from '#demo/airline/booking-api';
import { FAMILY } from '#demo/samples/certificates';
import { startServers } from '#demo/servers';
import { buildSite } from '#demo/site';
import { tour } from '#demo/tour/tour';
import { scanFile } from '#scanner/scan-file';
import { checkIn } from '#wallet/index';
import { scratch } from '../support/command.js';

const url = 'http://127.0.0.1:3000';
const servers = await startServers(scratch(), url, writeSetup);
const { samples } = servers;
t.teardown(() => servers.close());

/** The real client, which also keeps the bookings that it makes. */
class WatchedApi extends BookingApi {
  made = [];
  async book(request) {
    const booking = await super.book(request);
    this.made.push(booking);
    return booking;
  }
}
const api = new WatchedApi(servers.decoratorUrl, servers.apiKey);
const site = buildSite({ url, api, serviceUrl: servers.serviceUrl, samples });

const [ILKA, TOMAS] = FAMILY;
const SHOPS = { flight: ['/', 'LW 204'], concert: ['/concert', 'LIVE 12'] };
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const post = (url, fields) =>
  site.inject({ method: 'POST', url, headers: FORM, body: `${new URLSearchParams(fields)}` });
const page = async (url) => (await site.inject(url)).body;

function order(travellers, [path, offer] = SHOPS.flight) {
  const rows = travellers.flatMap((each, row) =>
    Object.entries(each).map(([name, value]) => [name + (row + 1), value]),
  );
  return post(path, [['offer', offer], ...rows]);
}

async function bookOne(traveller, shop) {
  const { headers } = await order([traveller], shop);
  return { path: `${headers.location}/1`, booking: api.made.at(-1) };
}

const present = ({ qr }, text, agreeToSend = ({ certificates }) => certificates[0]) =>
  checkIn(qr, { certificates: [text], agreeToStart: () => true, agreeToSend });

t.test('every sample gets the result that the site announces, and only an OK gets a pass', async (t) => {
  for (const [index, sample] of samples.entries()) {
    const file = `/samples/${sample.id}.${['png', 'pdf', 'txt'][index % 3]}`;
    const [text] = (await scanFile((await site.inject(file)).rawPayload)).codes;
    for (const [kind, shop] of Object.entries(SHOPS)) {
      const { path, booking } = await bookOne(sample.presenter ?? sample.holder, shop);
      const { result, results } = await present(booking, text);
      const [verdict, ...checks] = sample[kind];
      t.same(
        [result, results.map(({ identifier }) => identifier).sort()],
        [verdict, checks.sort()],
        `${file}, ${kind}`,
      );
      t.equal((await page(path)).includes('You are checked in'), verdict === 'OK');
    }
  }
});

t.test('the tour fails on another verdict, and on another reason', async (t) => {
  const revoked = samples.find(({ id }) => id === 'revoked');
  for (const flight of [['OK'], ['CHK', 'REVOKED'], ['NOK', 'EXPIRED']]) {
    const lines = [];
    t.equal(await tour(api, [{ ...revoked, flight }], (line) => lines.push(line)), false);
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
    ...['', '04/05/1979', '1983-02-29'].map((dateOfBirth) => [
      [{ ...ILKA, dateOfBirth }],
      'dateOfBirth1',
      'Enter the day',
    ]),
    ...['0084-05-17', '2999-01-01'].map((dateOfBirth) => [[{ ...ILKA, dateOfBirth }], 'dateOfBirth1', 'Enter a date']),
  ];
  const before = api.made.length;
  for (const [travellers, field, sentence] of cases) {
    const { statusCode, body } = await order(travellers);
    t.equal(statusCode, 400);
    t.match(body, `id="${field}-mistake">${sentence}`);
    for (const value of travellers.flatMap(Object.values)) t.match(body, `value="${value}"`);
  }
  t.match((await order([ILKA], ['/', 'LIVE 12'])).body, 'id="offer-mistake">Choose');

  const left = await Promise.all(api.made.slice(before).map((booking) => api.statusOf(booking)));
  t.same(
    left.map(({ status }) => status),
    ['expired'],
    'the one who came before a refused traveller is erased',
  );
});

t.test('names stay text', async (t) => {
  const traveller = { ...ILKA, givenName: `<i>"Jo" & 'Al'` };
  const { path } = await bookOne(traveller);
  const refused = await order([{ ...traveller, dateOfBirth: '' }]);
  for (const body of [await page(path), await page(path.slice(0, -2)), refused.body]) {
    t.match(body, '&#60;i&#62;&#34;Jo&#34; &#38; &#39;Al&#39;');
    t.notMatch(body, '<i>');
  }
});

t.test('a cancelled or expired check can be started again, and an OK is kept', async (t) => {
  const { path, booking } = await bookOne(ILKA);
  await present(booking, samples[0].issue(), () => undefined);
  t.match(await page(path), 'Check cancelled');
  t.match(await post(`${path}/restart`), { statusCode: 303, headers: { location: path } });
  t.match(await api.statusOf(booking), { status: 'expired' }, 'the old booking is erased');

  await api.erase(api.made.at(-1));
  t.match(await page(path), 'Check expired');
  await post(`${path}/restart`);
  const last = api.made.at(-1);
  t.match(await page(path), last.checkInUrl);

  await present(last, samples[0].issue());
  await post(`${path}/restart`);
  t.equal(api.made.at(-1), last, 'a restart from a stale page does not undo an OK');
  await api.erase(last);
  t.match(await page(path), 'You are checked in');
});

t.test('what is unknown or unreadable gets a page, under the same policy', async (t) => {
  const { path } = await bookOne(ILKA);
  const unknown = ['/orders/x', '/orders/x/1', `${path}1`, `${path}x`, '/samples/valid.gif', '/samples/none.png'];
  const answers = [
    ...unknown.map((url) => [404, site.inject(url)]),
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
  const [oldest, second] = [await bookOne(ILKA), await bookOne(ILKA)];
  for (let count = 2; count < 501; count++) await order([ILKA]);
  t.equal((await site.inject(oldest.path)).statusCode, 404);
  t.match(await api.statusOf(oldest.booking), { status: 'expired' });
  t.equal((await site.inject(second.path)).statusCode, 200);
});

t.test('without the decorator, nobody gets a pass', async (t) => {
  const { path } = await bookOne(ILKA);
  await servers.close();
  for (const answer of [await site.inject(path), await order([ILKA])]) {
    t.match(answer, { statusCode: 503, body: 'Check-in is not available' });
  }
});
