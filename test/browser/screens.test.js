// Every screen, bad input's among them: what it says, that axe-core finds nothing, and that it fits a small phone.
import { checkIn } from 'dcc-validation/wallet';
import t from 'tap';
import { launchBrowser, newTraveller } from '../support/browser.js';
import { DAY, date, issue, NOW, rule, vaccination } from '../support/certificates.js';
import { asChunks, createCardIssuer, directoryOf, issueCard } from '../support/formats.js';
import { inspect } from '../support/inspect.js';
import { needsChromium } from '../support/needs.js';
import { blankPng, oversizedPng, qrPng } from '../support/pictures.js';
import { prepareStack, startStack } from '../support/stack.js';
import { agreeing } from '../wallet/holder.js';

const PHONE = { viewport: { width: 360, height: 740 }, reducedMotion: 'reduce', timezoneId: 'Asia/Tokyo' };
const TRIP = { label: 'Flight SA 204 to Amsterdam', returnUrl: 'https://shop.invalid/' };

t.test('the screens', needsChromium, async (t) => {
  let skew = 0;
  const clinic = await createCardIssuer();
  const service = ({ trust }, save) => ({ trust: [...trust, save('cards.json', directoryOf(clinic))] });
  const stack = await startStack(t, { service, decorator: { name: 'Sample Air' }, clock: () => Date.now() + skew });
  const { V, issuer } = stack;
  const certificate = (...changes) => issue(issuer, vaccination(...changes)).text;
  const [valid, firstDose] = [certificate(), certificate({ dn: 1 })];
  const browser = await launchBrowser(t, { filmed: ['A boarding pass'] });

  async function arrive(t, changes, where = stack) {
    const [booking, traveller] = await Promise.all([
      where.book({ ...TRIP, ...changes }),
      newTraveller(t, browser, PHONE),
    ]);
    await traveller.page.goto(booking.checkInUrl);
    const shows = async (name, heading) => {
      await traveller.sees(heading);
      await inspect(t, traveller, name);
    };
    return { ...traveller, booking, shows };
  }

  await t.test('from the start to each verdict', async (t) => {
    const { page, shows, ...traveller } = await arrive(t);
    await shows('start', 'Add your certificate');
    await traveller.press('Paste text');
    await shows('paste', 'Paste your certificate');
    await traveller.press('Back');
    await page.context().grantPermissions(['camera']);
    await traveller.press('Use the camera');
    await page.getByText('That code is not a health certificate').waitFor();
    await shows('camera', 'Scan your certificate');
    await traveller.press('Back');

    await traveller.choose(issue(issuer, vaccination({}, { dob: '1960' }), { iat: NOW - 400 * DAY }).text);
    await shows('consent-1', 'Share your booking details?');
    await traveller.press('I agree');
    await traveller.isTold('someone else’s certificate');
    await shows('other-person', 'Send this certificate?');
    await traveller.press('I agree');
    await shows('red', 'Certificate not accepted');
    await traveller.press('Try another certificate');

    await traveller.choose(firstDose, 'HC1:BROKEN', certificate({}, { nam: { fnt: 'BERG', gnt: 'TOVE' } }));
    await traveller.agreeToStart();
    await shows('several-certificates', 'Send this certificate?');
    await traveller.press('I agree');
    await shows('yellow', 'Manual check needed');
    await page.reload();
    await shows('yellow-without-reasons', 'Manual check needed');
    await traveller.press('Try another certificate');

    await traveller.choose(valid);
    await traveller.agreeToStart();
    await shows('consent-2', 'Send this certificate?');
    t.notMatch(await page.locator('.conditions').textContent(), /Limited check|Judged as of/);
    const held = new Promise((hold) => page.route('**/validate/*', hold));
    await traveller.press('I agree');
    await shows('busy', 'Checking your certificate');
    await (await held).continue();
    await shows('green', 'Certificate accepted');
  });

  await t.test("other formats are refused by name, and a health card's codes are joined", async (t) => {
    const { shows, ...traveller } = await arrive(t, { accept: ['yellow-fever'] });
    const chunks = asChunks(issueCard(clinic), 2).map((chunk) => qrPng(chunk));
    await traveller.paste('shlink:/eyJ1cmwiOiIifQ');
    await traveller.isTold('only a link');
    await traveller.choose(chunks[1]);
    await traveller.isTold('only a part of a SMART Health Card');
    await traveller.choose('NZCP:/1/2KCEVIQEIVVWK6');
    await traveller.isTold('NZ COVID Pass');
    await shows('other-format', 'Add your certificate');
    await traveller.choose(chunks[1], chunks[0]);
    await traveller.agreeTwice();
    await traveller.sees('Certificate accepted');
  });

  await t.test('each bad file gets its advice, and a good one still works', async (t) => {
    const { page, shows, ...traveller } = await arrive(t, { accept: ['tp', 'r'] });
    await page.route('**/*.wasm', (route) => route.abort(), { times: 1 });
    for (const [file, advice] of [
      [qrPng(valid), /could not be loaded. Check your connection/],
      [blankPng(), /no QR code in that file. Try a sharper picture/],
      [qrPng(JSON.stringify(traveller.booking.qr)), /not a health certificate. Choose the file/],
      [oversizedPng(), /too large. Take a screenshot/],
      [qrPng(valid).subarray(0, 200), /cannot open that file. Choose a PDF/],
      [Buffer.alloc(21 * 2 ** 20), /too large. Take a screenshot/],
      [Buffer.from('\0\0\0\x18ftypheic\0\0\0\0'), /cannot open that file. Choose a PDF/],
    ]) {
      await traveller.choose(file);
      await t.resolves(traveller.isTold(advice), advice.source);
    }
    await shows('bad-file', 'Add your certificate');
    await traveller.paste('my certificate');
    await traveller.isTold('Paste all of it');
    await traveller.press('Use the camera');
    await traveller.isTold('may not use the camera. Allow it');
    await shows('camera-refused', 'Add your certificate');

    await traveller.choose(qrPng(valid));
    await traveller.agreeToStart();
    await traveller.isTold('Accepted: PCR test / Recovery (COVID-19)');
    await shows('wrong-type', 'Send this certificate?');
    await page.route('**/reject', (route) => route.abort(), { times: 1 });
    await traveller.press('Decline');
    await shows('not-cancelled', 'Not cancelled yet');
    await traveller.press('Try again');
    await shows('cancelled', 'Check cancelled');
    t.equal(await page.getByRole('link', { name: 'Back to Sample Air' }).getAttribute('href'), TRIP.returnUrl);
    await page.reload();
    await shows('closed', 'This check has ended');
  });

  await t.test('a service that is down, lies or has moved on, and a link that is spent', async (t) => {
    const { page, shows, booking, ...traveller } = await arrive(t);
    await stack.service.kill();
    await traveller.choose(valid);
    await traveller.agreeToStart();
    await shows('service-down', 'The service is not available');
    await stack.start('service');

    const headers = { 'access-control-allow-origin': '*' };
    await page.route(`${V}/validate/*`, (route) => route.fulfill({ headers, body: 'OK' }), { times: 1 });
    await traveller.press('Try again');
    await traveller.agreeTwice();
    await shows('unsafe', 'We stopped for your safety');

    await traveller.press('Try again');
    await traveller.agreeToStart();
    await traveller.sees('Send this certificate?');
    const walkAway = agreeing({ agreeToSend: () => Promise.reject(new Error('walked away')) });
    for (let attempt = 3; attempt <= 10; attempt++) await t.rejects(checkIn(booking.qr, walkAway), /walked away/);
    await traveller.press('I agree');
    await shows('interrupted', 'The check was interrupted');
    await traveller.press('Try again');
    await traveller.agreeToStart();
    await shows('too-many-attempts', 'Too many attempts');

    skew = 2 * 3600_000;
    await shows('expired', 'This link has expired');
    skew = 0;
    await page.goto(booking.checkInUrl.replace(/\.[^.]+$/, ''));
    await shows('incomplete', 'This link is incomplete');
  });

  await t.test("the booking's language, and a switch that loses nothing", async (t) => {
    const { page, shows, ...traveller } = await arrive(t, { language: 'de-AT' });
    await shows('start-de', 'Zertifikat hinzufügen');
    await traveller.choose(issue(issuer, vaccination({ dn: 1 }), { iat: NOW - 400 * DAY }).text);
    await traveller.press('Ich stimme zu');
    await traveller.sees('Dieses Zertifikat senden?');
    await traveller.press('Ich stimme zu');
    await shows('red-de', 'Zertifikat nicht akzeptiert');
    const headings = { es: 'no aceptado', fr: 'refusé', it: 'non accettato', nl: 'niet geaccepteerd' };
    for (const [code, heading] of Object.entries(headings)) {
      await page.getByRole('combobox').selectOption(code);
      await shows(`red-${code}`, heading);
      t.equal(await page.locator('html').getAttribute('lang'), code);
    }
  });

  await t.test('the conditions come before the second consent, in every language', async (t) => {
    const day = date(NOW + 2 * DAY);
    const { page, shows, ...traveller } = await arrive(t, {
      trip: { from: 'DE', to: 'NL-NH', departure: `${day}T10:05:00Z`, arrival: `${day}T23:30:00-03:30` },
      accept: ['v', 'tp'],
      categories: ['Concert'],
      mode: 'cryptographic',
    });
    await traveller.choose(valid);
    await traveller.agreeToStart();
    await shows('conditions', 'What it is checked against');
    const rows = () => page.locator('.conditions > div').allInnerTexts();
    t.match(await rows(), [
      'Traveller\nMAJA ELIN LINDQVIST OEHMAN\nBorn 27 March 1988',
      'Accepted\nVaccination / PCR test (COVID-19)',
      /^Departure\nGermany \(DE\)\n.*, 19:05 GMT\+9$/,
      /^Destination\nNetherlands \(NL-NH\)\n.*, 23:30 UTC-03:30$/,
      'Categories\nConcert',
      /^Limited check\n.*entry rules are not checked/,
    ]);
    const countries = { de: 'Niederlande', es: 'Países Bajos', fr: 'Pays-Bas', it: 'Paesi Bassi', nl: 'Nederland' };
    for (const [code, country] of Object.entries(countries)) {
      await page.getByRole('combobox').selectOption(code);
      t.match((await rows())[3], `${country} (NL-NH)`);
      if (process.env.SCREENSHOTS || code === 'de') await inspect(t, { page }, `conditions-${code}`);
    }
  });

  await t.test('labels, names and rule descriptions stay text, however long', async (t) => {
    const markup = `<img src=x onerror="alert(1)"><b>${'W'.repeat(50)}</b>`;
    const other = await prepareStack(t, {
      decorator: ({ validationServices: [service] }) => ({
        name: markup,
        consent: markup,
        validationServices: [
          { name: 'Another service', url: V },
          { ...service, name: markup },
        ],
      }),
      service: { rules: [stack.save('markup.json', rule({ Description: [{ lang: 'en', desc: `Rule ${markup}` }] }))] },
    });
    await Promise.all([other.start('service'), other.start('decorator')]);
    const { page, shows, ...traveller } = await arrive(t, { label: markup, categories: [markup.slice(0, 45)] }, other);
    const showsText = async (name, heading, text) => {
      await shows(name, heading);
      t.match(await page.locator('.body').textContent(), text);
      t.equal(await page.locator('img, b').count(), 0);
    };
    const nam = { fn: markup, fnt: 'LINDQVIST<OEHMAN', gnt: 'MAJA<ELIN' };
    await traveller.choose(issue(other.issuer, vaccination({ dn: 1 }, { nam })).text);
    await traveller.agreeToStart();
    await showsText('markup-services', 'Who should check your certificate?', markup);
    await page.getByRole('radio', { name: markup }).check();
    await traveller.press('Continue');
    await showsText('markup-consent', 'Send this certificate?', `MAJA ELIN ${markup}`);
    await traveller.press('I agree');
    await showsText('markup-verdict', 'Manual check needed', `Rule ${markup}`);
    t.equal(await page.locator('.label').textContent(), markup);
  });
});
