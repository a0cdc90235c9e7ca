// Each page from a file to a verdict, in Firefox and in WebKit. The other files try the details, in Chromium.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createClient } from 'dcc-validation/client';
import { checkIn } from 'dcc-validation/wallet';
import t from 'tap';
import { launchBrowser, newTraveller } from '../support/browser.js';
import { createIssuer, issue, TRAVELLER, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { needsChromium, needsEncoders, needsFirefox, needsWebKit } from '../support/needs.js';
import { convert, qrJpeg, qrPdf, qrPng } from '../support/pictures.js';
import { startStack } from '../support/stack.js';
import { leg } from '../support/trips.js';
import { launchFirefox, launchWebKit } from '../support/webdriver.js';
import { agreeing } from '../wallet/holder.js';

const OLE = { familyName: 'Berg', givenName: 'Ole', dateOfBirth: '1979-04-14' };
const issuer = await createIssuer();
const valid = issue(issuer, vaccination()).text;
const firstDose = issue(issuer, vaccination({ dn: 1 })).text;
const oles = issue(issuer, vaccination({}, { nam: { fnt: 'BERG', gnt: 'OLE' }, dob: OLE.dateOfBirth })).text;
const photos = {};

const startServers = (t) =>
  startStack(t, { service: (_, save) => ({ publish: true, trust: [save('ours.pem', `${issuer.certificate}`)] }) });

async function tryPages(t, launch) {
  const [{ V, D, configs, service, book, statusOf }, user] = await Promise.all([startServers(t), launch(t)]);

  async function send(files) {
    await user.choose(files);
    for (const title of ['Share your booking details?', 'Send th']) {
      await user.sees(title);
      await user.press('I agree');
    }
  }

  await t.test("a booking's page", async (t) => {
    const booking = await book();
    await user.visit(booking.checkInUrl);
    await send({ 'photo.jpg': qrJpeg(valid) });
    await user.sees('Certificate accepted');
    t.equal((await statusOf(booking)).status, 'OK');
  });

  await t.test("a trip's page, with a picture and a PDF", async (t) => {
    const { trips } = createClient({ url: D, apiKey: configs.decorator.apiKeys[0] });
    const trip = await trips.create({ travellers: [TRAVELLER, OLE], legs: [leg(1)] });
    await user.visit(trip.checkInUrl);
    await send({ 'maja.png': qrPng(valid), 'ole.pdf': await qrPdf([[oles]]) });
    await user.sees('Everyone is ready to travel');
    t.match((await trips.get(trip.id)).checks, [{ status: 'OK' }, { status: 'OK' }]);
  });

  await t.test("the element on a shop's origin shows a wallet app's verdict, and then takes a picture", async (t) => {
    const booking = await book();
    // The policy is the one in docs/add-to-a-shop.md.
    const policy = `default-src 'none'; script-src ${D} 'wasm-unsafe-eval'; worker-src blob:; connect-src ${D} ${V}`;
    const shop = createServer((_request, response) => {
      response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy });
      response.end(`<!doctype html><title>Shop</title><script type="module" src="${D}/check-in/element.js"></script>
        <dcc-check-in src="${booking.checkInUrl}"></dcc-check-in>`);
    }).listen(0, '127.0.0.1');
    await once(shop, 'listening');
    t.teardown(() => shop.close().closeAllConnections());
    await user.visit(`http://127.0.0.1:${shop.address().port}`);
    await user.sees('Add your certificate');
    await user.evaluate(() => {
      const { fetch } = window;
      Object.assign(window, { results: [], polls: 0 });
      addEventListener('dcc-verdict', ({ detail }) => window.results.push(detail.result));
      window.fetch = (url, init) => {
        if (`${url}`.endsWith('/status') && init.headers.accept !== 'text/event-stream') window.polls++;
        return fetch(url, init);
      };
    });

    await checkIn(booking.deepLink, agreeing({ certificates: [firstDose] }));
    await user.find('button', 'Try another certificate');
    t.equal(await user.evaluate(() => window.polls), 0, 'the stream brings the verdict');
    await user.press('Try another certificate');
    await send({ 'screenshot.png': qrPng(valid) });
    await user.sees('Certificate accepted');
    t.strictSame(await user.evaluate(() => window.results), ['CHK', 'OK']);
  });

  async function verify(files) {
    await user.choose(files);
    const result = await user.evaluate((verdict) => verdict.dataset.result, await user.find('[data-result]'));
    await user.press('Next traveller');
    return result;
  }

  await t.test('the verifier', async (t) => {
    await user.visit(`${V}/verifier#to=NL`);
    await user.find('[data-synchronised]');
    t.equal(await verify({ 'valid.png': qrPng(valid) }), 'OK');
  });

  await t.test('the kinds of picture that a browser may decode itself', needsEncoders, async (t) => {
    for (const kind of ['heic', 'avif', 'webp']) {
      photos[kind] ??= convert(qrPng(valid, { scale: 3 }), kind);
      t.equal(await verify({ [`photo.${kind}`]: photos[kind] }), 'OK', kind);
    }
  });

  await t.test('the verifier without its service, after one visit', async (t) => {
    await until('the service worker', () => user.evaluate(() => navigator.serviceWorker.controller !== null));
    await service.kill();
    await user.visit(`${V}/verifier#to=NL`);
    t.equal(await verify({ 'valid.png': qrPng(valid) }), 'OK');
  });
}

t.jobs = 2;
t.test('Firefox', needsFirefox, (t) => tryPages(t, launchFirefox));
t.test('WebKit', needsWebKit, (t) => tryPages(t, launchWebKit));

t.test('Chromium without what Safari 16.4 lacks', needsChromium, async (t) => {
  const [{ V }, browser] = await Promise.all([startServers(t), launchBrowser(t)]);
  const { page, choose } = await newTraveller(t, browser, { colorScheme: 'dark', serviceWorkers: 'block' });
  await page.addInitScript(() => {
    for (const name of ['canParse', 'parse']) delete URL[name];
    delete AbortSignal.any;
    delete Promise.withResolvers;
    delete Object.groupBy;
    delete Map.groupBy;
    const { replaceSync } = CSSStyleSheet.prototype;
    CSSStyleSheet.prototype.replaceSync = function (css) {
      window.hasNesting = css.includes('&');
      replaceSync.call(this, css.replaceAll('light-dark(', 'unknown('));
    };
  });
  await page.goto(`${V}/verifier#to=NL`);
  await page.locator('[data-synchronised]').waitFor();
  await choose(valid);
  await page.locator('[data-result=OK]').waitFor();
  const colours = await page.locator('.card').evaluate((card) => {
    const { color, backgroundColor, colorScheme } = getComputedStyle(card);
    return [color, backgroundColor, colorScheme];
  });
  t.strictSame(colours, ['rgb(19, 32, 58)', 'rgb(255, 255, 255)', 'light']);
  t.equal(await page.evaluate(() => window.hasNesting), false);
});
