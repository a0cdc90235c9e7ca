// The verifier for staff: its page, online and offline, and its element in a shop's page.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { unzipSync } from 'fflate';
import t from 'tap';
import { signJwt } from '#identity/jwt';
import { KeyStore } from '#identity/keys/key-store';
import { launchBrowser, newTraveller } from '../support/browser.js';
import { createIssuer, DAY, iso, issue, NOW, rule, vaccination } from '../support/certificates.js';
import { asChunks, createCardIssuer, directoryOf, issueCard } from '../support/formats.js';
import { inspect } from '../support/inspect.js';
import { needsChromium } from '../support/needs.js';
import { qrPng } from '../support/pictures.js';
import { claimsOf } from '../support/protocol.js';
import { batch, startPublisher } from '../trust-data/publishing/support.js';

const PHONE = { viewport: { width: 360, height: 740 }, reducedMotion: 'reduce', timezoneId: 'Asia/Tokyo' };
const PERSONAL = /Lindqvist|Maja|1988/i;
const MEDICAL = /vaccin|dose|Spikevax|EU\/1|URN:UVCI/i;

t.test('the verifier', needsChromium, async (t) => {
  const [issuer, stranger, clinic] = await Promise.all([createIssuer(), createIssuer(), createCardIssuer()]);
  const certificate = (...changes) => issue(issuer, vaccination(...changes)).text;
  const [valid, firstDose, revoked] = [
    certificate(),
    certificate({ dn: 1 }),
    certificate({ ci: 'URN:UVCI:01:DE:GONE' }),
  ];
  const forged = issue(stranger, vaccination()).text;
  const [stack, browser] = await Promise.all([
    startPublisher(t, [batch('DE', issuer.kid, 'UCI', ['URN:UVCI:01:DE:GONE'])], (_usual, save) => ({
      trust: [save('signers.pem', `${issuer.certificate}`), save('clinics.json', directoryOf(clinic))],
      rules: [save('rules.json', rule())],
    })),
    launchBrowser(t, { filmed: [valid] }),
  ]);
  const { V } = stack;

  async function newDesk(t, options) {
    const desk = await newTraveller(t, browser, { ...PHONE, ...options });
    const { page } = desk;
    // The clock stands still, so that a slow machine sees no screen clear too early.
    let now = Date.now();
    await page.clock.setFixedTime(now);
    const text = () => page.locator('.card').innerText();
    return {
      ...desk,
      text,
      skip(seconds) {
        now += seconds * 1000;
        return page.clock.setFixedTime(now);
      },
      isSynchronised: () => page.locator('[data-synchronised]').waitFor(),
      /** Waits for a verdict, and gives all that the screen says. */
      shows: (result) => page.locator(`[role=status][data-result=${result}]`).waitFor().then(text),
      /** Types as a scanner does, but faster than the browser's keyboard. */
      async scan(code) {
        await page.evaluate(
          (keys) => {
            const target = document.activeElement.shadowRoot?.activeElement ?? document.activeElement;
            for (const key of keys) {
              const event = new KeyboardEvent('keydown', { key, bubbles: true, composed: true, cancelable: true });
              (target.isConnected ? target : document.body).dispatchEvent(event);
            }
          },
          [...code, 'Enter'],
        );
      },
    };
  }

  const desk = await newDesk(t, { permissions: ['camera'] });
  const { page } = desk;
  const sent = [];
  page.context().on('request', (request) => sent.push(`${request.url()} ${request.postData()}`));

  await t.test('without a destination nothing is accepted, and the settings give one', async (t) => {
    await page.goto(`${V}/verifier`);
    await desk.isSynchronised();
    await inspect(t, desk, 'verifier-no-destination');
    await desk.scan(valid);
    t.match(await desk.shows('CHK'), 'No destination is set');
    await desk.press('Next traveller');
    await desk.press('Settings');
    await page.getByLabel('Destination').selectOption('NL');
    await page.getByLabel('Time').fill('2040-01-02T03:04');
    await inspect(t, desk, 'verifier-settings');
    await desk.press('Save');
    await desk.scan(valid);
    t.match(await desk.shows('NOK'), 'expired');
    t.equal(new URL(page.url()).hash, '#to=NL&at=2040-01-02T03:04%2B09:00');

    await page.goto(`${V}/verifier`);
    await desk.isSynchronised();
    t.equal(new URL(page.url()).hash, '#to=NL', 'the destination is remembered, and the time is not');
    await inspect(t, desk, 'verifier-start');
  });

  await t.test('each verdict shows what staff need, and no more', async (t) => {
    await desk.choose(qrPng(valid));
    const accepted = await desk.shows('OK');
    t.match(accepted, /Accepted.*Maja Elin Lindqvist-Öhman.*LINDQVIST<OEHMAN<<MAJA<ELIN.*27 March 1988/s);
    t.notMatch(accepted, MEDICAL);
    await inspect(t, desk, 'verifier-ok');

    await desk.scan(revoked);
    const refused = await desk.shows('NOK');
    t.match(refused, /Refused.*revoked by its issuer/s);
    t.notMatch(refused, PERSONAL);
    await inspect(t, desk, 'verifier-nok');

    await desk.paste(firstDose);
    t.match(
      await desk.shows('CHK'),
      /Maja.*must be complete\.\s+Dose number\s+1\s+Doses in the series\s+2\s+Read the rule/s,
    );
    await inspect(t, desk, 'verifier-chk');
  });

  await t.test('the verdict and its reasons follow the language', async (t) => {
    await desk.scan(revoked);
    await desk.shows('NOK');
    const words = { de: 'Abgelehnt', es: 'Rechazado', fr: 'Refusé', it: 'Rifiutato', nl: 'Afgewezen', en: 'Refused' };
    for (const [code, word] of Object.entries(words)) {
      await page.locator('.header select').selectOption(code);
      await page.locator(`.reason[lang=${code}]`).waitFor();
      t.equal(await page.locator('[role=status] .title').innerText(), word);
    }
  });

  await t.test('a scanner types past the button that has the focus, with Caps Lock on', async (t) => {
    await page.getByRole('button', { name: 'Synchronise' }).focus();
    await page.keyboard.type('hc1:');
    t.equal(await page.locator('[data-result]').count(), 0, 'the last verdict goes at once');
    await page.keyboard.press('Enter');
    await desk.sees(/Refused|Scan a certificate/);
    await desk.scan(valid.toLowerCase());
    await desk.shows('OK');
    await desk.scan('M1LINDQVIST/MAJA EABC123 FRAAMS');
    await desk.isTold('not a health certificate');
    t.equal(await page.locator('[data-result]').count(), 0, 'nor does an OK stand for another code');
    await inspect(t, desk, 'verifier-problem');
  });

  await t.test("a file's certificates come one by one, and the screen clears by itself", async (t) => {
    await desk.choose(`${revoked}\n${valid}`);
    t.match(await desk.shows('NOK'), 'Certificate 1 of 2');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    t.match(await desk.shows('OK'), 'Certificate 2 of 2');
    await desk.skip(31);
    await desk.sees('Scan a certificate');
    t.notMatch(await desk.text(), PERSONAL);
  });

  await t.test('the camera', async (t) => {
    await desk.press('Use the camera');
    t.match(await desk.shows('OK'), PERSONAL);
    await desk.skip(31);
  });

  await t.test('emergency mode opens the certificates of the chosen countries only', async (t) => {
    await desk.press('Settings');
    await page.getByLabel('Emergency mode').check();
    await page.getByLabel('For certificates from').selectOption('DE');
    await desk.press('Save');
    await desk.scan(issue(stranger, vaccination(), { iss: 'FR' }).text);
    t.notMatch(await desk.shows('NOK'), PERSONAL);
    await desk.scan(forged);
    t.match(await desk.shows('NOK'), /Unverified.*protected\.alg\s+-7.*iss\s+DE.*nam\.fn\s+Lindqvist-Öhman/s);
    await page.getByText('JSON').click();
    t.equal(JSON.parse(await page.locator('pre').innerText()).payload.dob, '1988-03-27');

    await desk.press('Save an anonymous copy');
    await inspect(t, desk, 'verifier-emergency');
    const [download] = await Promise.all([page.waitForEvent('download'), desk.press('The holder agrees')]);
    const files = unzipSync(readFileSync(await download.path()));
    t.equal(JSON.parse(Buffer.from(files['payload.json'])).nam.gn, 'Xxxx Xxxx');
  });

  await t.test("a fragment presets the types, and a health card's codes are scanned in turn", async (t) => {
    await page.goto(`${V}/verifier#to=NL&acept=yellow-fever`);
    await desk.isTold('acept is no setting');
    await inspect(t, desk, 'verifier-misconfigured');
    await page.goto(`${V}/verifier#to=NL&accept=yellow-fever`);
    await desk.sees('Scan a certificate');
    const [first, second] = asChunks(issueCard(clinic), 2);
    await desk.scan(first);
    await desk.isTold('several codes');
    await desk.scan(second);
    t.match(await desk.shows('OK'), 'Maja Elin');
  });

  await t.test("the element, on a shop's origin", async (t) => {
    // The policy is the one in docs/desk.md.
    const policy = `default-src 'none'; script-src ${V} 'wasm-unsafe-eval'; worker-src blob:; connect-src ${V}`;
    const server = createServer((_request, response) => {
      response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy });
      response.end(`<!doctype html><html lang="en"><title>Desk</title><main><h1>Desk</h1>
        <script type="module" src="${V}/verifier/element.js"></script>
        <dcc-verifier to="NL" at="${iso(NOW + DAY)}" family-name="Lindqvist" given-name="Maja"></dcc-verifier></main>`);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    t.teardown(() => server.close().closeAllConnections());
    const shop = await newDesk(t);
    await shop.page.addInitScript(() => {
      window.events = [];
      addEventListener('dcc-verified', ({ detail }) => window.events.push(detail));
    });
    await shop.page.route(`${V}/trust-data`, (route) => route.abort());
    await shop.page.goto(`http://127.0.0.1:${server.address().port}`);
    await shop.press('Settings');
    t.ok(await shop.page.getByLabel('Destination').isDisabled(), "staff cannot change the shop's conditions");
    await shop.press('Back');

    await shop.choose(qrPng(valid));
    t.match(await shop.shows('CHK'), /Unverified.*no lists.*(Not checked.*){3}/s);
    await inspect(t, shop, 'verifier-no-data');
    await shop.page.unrouteAll();
    await shop.press('Synchronise and check again');
    await shop.page.getByText('Compare both names').waitFor();
    const doubtful = await shop.shows('CHK');
    t.match(doubtful, /Booking\s+Maja Lindqvist\s+Certificate\s+Maja Elin Lindqvist-Öhman/);
    t.notMatch(doubtful, 'show staff');
    await inspect(t, shop, 'verifier-names');

    const setName = (name) =>
      shop.page.locator('dcc-verifier').evaluate((one, name) => one.setAttribute('family-name', name), name);
    await setName('');
    await shop.isTold('family-name must be');
    await setName('Lindqvist-Öhman');
    await shop.choose(`${certificate({}, { nam: { fnt: 'BERG', gnt: 'OLE' } })}\n${valid}`);
    t.match(await shop.shows('OK'), 'Certificate 1 of 2', "the traveller's own comes first");
    t.strictSame(await shop.page.evaluate(() => window.events), [
      { result: 'CHK' },
      { result: 'CHK' },
      { result: 'OK' },
    ]);
  });

  await t.test('of too many revocations, staff choose those that the device keeps', async (t) => {
    const keys = await KeyStore.open(path.join(stack.files.service, '../keys'), ['signing'], { clock: Date.now });
    t.teardown(() => keys.close());
    const data = claimsOf(await (await fetch(`${V}/trust-data`)).text());
    const revocations = data.revocations.map((list) => ({ ...list, bytes: 60e6 }));
    const body = signJwt(keys.active('signing'), { ...data, revocations }, { typ: 'dcc-trust-data+jwt' });
    const small = await newDesk(t, { serviceWorkers: 'block' });
    const cutOff = () => small.page.route('**/revocation/**', (route) => route.abort());
    await small.page.route(`${V}/trust-data`, (route) => route.fulfill({ body }));
    await cutOff();
    await small.page.goto(`${V}/verifier#to=NL`);
    await small.isSynchronised();
    await small.scan(revoked);
    t.match(await small.shows('CHK'), /could not rule out.*choose countries/s);

    await small.page.unroute('**/revocation/**');
    await small.press('Next traveller');
    await small.press('Settings');
    await small.page.getByLabel('Revocations to keep').selectOption({ label: 'Germany (DE), 60 MB' });
    await small.press('Save');
    await small.page.getByText('choose countries').waitFor({ state: 'detached' });
    await cutOff();
    await small.scan(revoked);
    t.match(await small.shows('NOK'), 'revoked by its issuer');
  });

  await t.test('the page installs, works without the service, and accepts nothing on stale data', async (t) => {
    await page.evaluate(() => navigator.serviceWorker.ready);
    const { errors, data } = await (await page.context().newCDPSession(page)).send('Page.getAppManifest');
    t.strictSame([errors, JSON.parse(data).display], [[], 'standalone']);
    await stack.service.kill();
    await page.goto('about:blank');
    await page.goto(`${V}/verifier#to=NL`);
    await desk.choose(qrPng(revoked));
    t.match(await desk.shows('NOK'), 'cannot be reached');
    await desk.skip(20 * DAY);
    await desk.scan(valid);
    t.match(await desk.shows('CHK'), 'out of date');
    t.equal(await page.locator('[data-synchronised]').count(), 0);
  });

  await t.test('no certificate was stored or sent', async (t) => {
    const traces = JSON.stringify([await page.context().storageState({ indexedDB: true }), sent]);
    t.match(traces, /dcc-verifier.*trust-data/);
    t.notMatch(traces, /HC1:|shc:|Lindqvist|UVCI/i);
  });
});
