// `<dcc-check-in>` on a shop's own origin, and the page behind a path prefix.
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import t from 'tap';
import { launchBrowser, newTraveller } from '../support/browser.js';
import { issue, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { needsChromium } from '../support/needs.js';
import { qrPdf, qrPng } from '../support/pictures.js';
import { prepareStack, startStack } from '../support/stack.js';

async function listen(t, handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

t.test('the element', needsChromium, async (t) => {
  const [{ V, D, issuer, book, statusOf }, browser] = await Promise.all([startStack(t), launchBrowser(t)]);
  const valid = issue(issuer, vaccination()).text;

  /** The policy is the one in docs/add-to-a-shop.md. */
  async function visitShop(t, markup, workers = 'blob:') {
    const policy = `default-src 'none'; script-src ${D} 'wasm-unsafe-eval'; worker-src ${workers}; connect-src ${D} ${V}`;
    const shop = await listen(t, (_request, response) => {
      response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy });
      response.end(`<!doctype html><title>Shop</title><h1>Shop</h1>${markup}`);
    });
    const traveller = await newTraveller(t, browser);
    // The browser reports a forbidden worker, which would otherwise fail the test.
    if (workers !== 'blob:') traveller.page.removeAllListeners('console');
    await traveller.page.addInitScript(() => {
      window.events = [];
      for (const name of ['dcc-verdict', 'dcc-cancelled']) {
        addEventListener(name, ({ detail }) => window.events.push({ name, ...detail }));
      }
    });
    await traveller.page.goto(shop);
    const events = async (count) => {
      await traveller.page.waitForFunction((count) => window.events.length >= count, count);
      return traveller.page.evaluate(() => window.events);
    };
    return { ...traveller, events };
  }
  const script = `<script type="module" src="${D}/check-in/element.js"></script>`;
  const embed = ({ checkInUrl }) => `${script}<dcc-check-in src="${checkInUrl}"></dcc-check-in>`;
  const setSource = (page, { checkInUrl }) =>
    page.evaluate((src) => Object.assign(document.querySelector('dcc-check-in'), { src }) && null, checkInUrl);

  await t.test('reports each verdict once, without reasons', async (t) => {
    const booking = await book();
    const traveller = await visitShop(t, embed(booking));
    await traveller.sees('Add your certificate');
    t.equal(await traveller.page.evaluate(() => document.activeElement.tagName), 'BODY', 'it leaves the focus alone');
    await traveller.choose(qrPng(issue(issuer, vaccination({ dn: 1 })).text));
    await traveller.agreeTwice();
    await traveller.events(1);
    const first = await statusOf(booking);
    await traveller.press('Try another certificate');
    await traveller.choose(await qrPdf([[valid]]));
    await traveller.agreeTwice();
    t.strictSame(await traveller.events(2), [
      { name: 'dcc-verdict', result: 'CHK', confirmation: first.confirmation },
      { name: 'dcc-verdict', result: 'OK', confirmation: (await statusOf(booking)).confirmation },
    ]);
    t.equal(await traveller.page.title(), 'Shop');
  });

  await t.test("reads a file in a worker, or without one if the shop's policy forbids it", async (t) => {
    for (const [workers, expected] of [
      ['blob:', 1],
      ["'none'", 0],
    ]) {
      const traveller = await visitShop(t, embed(await book()), workers);
      await traveller.choose(qrPng(valid));
      await traveller.sees('Share your booking details?');
      t.equal(traveller.requests.filter((request) => request.url().endsWith('/worker.js')).length, expected);
    }
  });

  await t.test('takes a src that was set before it loaded, and reports a cancellation', async (t) => {
    const traveller = await visitShop(t, '<dcc-check-in></dcc-check-in>');
    await setSource(traveller.page, await book());
    await traveller.page.addScriptTag({ type: 'module', url: `${D}/check-in/element.js` });
    await traveller.paste(valid);
    await traveller.press('Decline');
    await traveller.sees('Check cancelled');
    t.strictSame(await traveller.events(1), [{ name: 'dcc-cancelled' }]);
  });

  await t.test("one passenger's late verdict is not taken for the next one's", async (t) => {
    const [first, next] = [await book(), await book({ label: 'The next passenger' })];
    const traveller = await visitShop(t, embed(first));
    let held;
    await traveller.page.route('**/validate/*', (route) => (held = route));
    await traveller.paste(valid);
    await traveller.agreeTwice();
    await until('the submission', () => held);
    await setSource(traveller.page, next);
    await traveller.sees('Add your certificate');
    // The first passenger's check-in asks for its status once more, after its verdict.
    const isFirsts = (response) => response.request().headers().authorization === `Bearer ${first.qr.token}`;
    await Promise.all([traveller.page.waitForResponse(isFirsts), held.continue()]);
    t.match(await traveller.page.locator('.card').textContent(), /The next passenger.*Add your certificate/);
    t.strictSame(await traveller.events(0), []);
  });

  await t.test('more elements than a browser has connections still let a certificate through', async (t) => {
    const bookings = await Promise.all(Array.from({ length: 7 }, () => book()));
    const { page, events, ...traveller } = await visitShop(t, bookings.map(embed).join(''));
    await page.getByRole('heading', { name: 'Add your certificate' }).nth(6).waitFor();
    const file = { name: 'certificate.txt', mimeType: 'text/plain', buffer: Buffer.from(valid) };
    await page.locator('input[type=file]').last().setInputFiles(file);
    await traveller.agreeTwice();
    t.match(await events(1), [{ result: 'OK', confirmation: (await statusOf(bookings[6])).confirmation }]);
  });

  await t.test('the page works behind a path prefix, and after a stray slash', async (t) => {
    let stack;
    const proxy = await listen(t, (incoming, response) => {
      if (!incoming.url.startsWith('/covid/')) return response.writeHead(404).end();
      const { method, headers, url } = incoming;
      const forward = request(stack.D + url.slice('/covid'.length), { method, headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      );
      incoming.pipe(forward.on('error', () => response.destroy()));
    });
    const url = `${proxy}/covid`;
    stack = await prepareStack(t, { decorator: { url }, service: { providers: [{ identity: `${url}/identity` }] } });
    await Promise.all([stack.start('service'), stack.start('decorator')]);

    const traveller = await newTraveller(t, browser);
    await traveller.page.goto((await stack.book()).checkInUrl.replace('#', '/#'));
    await traveller.choose(qrPng(issue(stack.issuer, vaccination()).text));
    await traveller.agreeTwice();
    await traveller.sees('Certificate accepted');
    t.match(traveller.page.url(), `${url}/check-in#`);
  });
});
