// A trip's page: a family's files, two consents, and a row for each check.
import { createClient } from 'dcc-validation/client';
import { checkIn } from 'dcc-validation/wallet';
import t from 'tap';
import { launchBrowser, newTraveller } from '../support/browser.js';
import { DAY, date, iso, issue, NOW, recovery, rule, vaccination } from '../support/certificates.js';
import { inspect } from '../support/inspect.js';
import { needsChromium } from '../support/needs.js';
import { qrPdf } from '../support/pictures.js';
import { startStack } from '../support/stack.js';
import { agreeing } from '../wallet/holder.js';

const person = (id, givenName, dateOfBirth) => ({ id, familyName: 'Müller', givenName, dateOfBirth });
const [anna, daniel, daniela] = [
  person('anna', 'Anna', '1979-04-14'),
  person('daniel', 'Daniel', '2008-02-03'),
  person('daniela', 'Daniela', '2008-02-03'),
];
const leg = (id, from, to, days) => ({
  id,
  from,
  to,
  departure: iso(NOW + days * DAY),
  arrival: iso(NOW + days * DAY + 7200),
  requires: [{ accept: ['v'], fromAgeMonths: 144 }],
});
const OUT = leg('out', 'DE', 'NL', 2);

t.test("a trip's page", needsChromium, async (t) => {
  const Description = [
    { lang: 'en', desc: 'The course must be complete.' },
    { lang: 'de', desc: 'Die Impfserie muss vollständig sein.' },
  ];
  const { D, configs, issuer } = await startStack(t, {
    decorator: { name: 'Sample Air', consent: { en: 'We check your party.', de: 'Wir prüfen Ihre Gruppe.' } },
    service: (_, save) => ({ rules: [save('nl.json', rule({ Description }))], unrestricted: ['PT'] }),
  });
  const { trips } = createClient({ url: D, apiKey: configs.decorator.apiKeys[0] });
  const browser = await launchBrowser(t);
  const certificateOf = ({ givenName: gn, dateOfBirth: dob }, entry, claims, payload = vaccination) =>
    issue(issuer, payload(entry, { nam: { fn: 'Müller', fnt: 'MUELLER', gn, gnt: gn.toUpperCase() }, dob }), claims)
      .text;

  async function arrive(t, request) {
    const trip = await trips.create({ label: 'Booking 431CA3', returnUrl: 'https://shop.invalid/', ...request });
    const traveller = await newTraveller(t, browser, {
      viewport: { width: 360, height: 740 },
      reducedMotion: 'reduce',
    });
    const { page } = traveller;
    await page.addInitScript(() => {
      window.events = [];
      for (const name of ['dcc-verdict', 'dcc-cleared', 'dcc-cancelled']) {
        addEventListener(name, ({ detail }) => window.events.push({ name, ...detail }));
      }
    });
    await page.goto(trip.checkInUrl);
    await traveller.sees('Add everyone’s certificates');
    return {
      ...traveller,
      trip,
      shows: (name, heading) => traveller.sees(heading).then(() => inspect(t, traveller, `party-${name}`)),
      rows: () => page.locator('.checks .state').allTextContents(),
      statuses: async () => (await trips.get(trip.id)).checks.map(({ status }) => status),
      calls: (route) => traveller.requests.filter((request) => request.url().includes(route)),
      setHidden: (value) =>
        page.evaluate((value) => {
          Object.defineProperty(document, 'hidden', { value, configurable: true });
          document.dispatchEvent(new Event('visibilitychange'));
        }, value),
      async events(last) {
        await page.waitForFunction((name) => window.events.at(-1)?.name === name, last);
        return page.evaluate(() => window.events);
      },
    };
  }

  await t.test('one PDF and two consents check a family with twins in', async (t) => {
    const travellers = [anna, daniel, daniela, person('lotte', 'Lotte', date(NOW - 200 * DAY))];
    const { page, shows, rows, calls, ...family } = await arrive(t, {
      travellers,
      legs: [OUT, leg('on', 'NL', 'PT', 3)],
    });
    await shows('start', 'Add everyone’s certificates');
    const stranger = certificateOf(person('', 'Tove', '1950-01-01'));
    await family.choose(
      await qrPdf([[certificateOf(daniela, { dn: 1 })], [certificateOf(anna)], [certificateOf(daniel)], [stranger]]),
    );
    await shows('consent-1', 'Share your booking details?');
    t.strictSame(await page.locator('.choice option:checked').allTextContents(), [
      'Daniela Müller',
      'Anna Müller',
      'Daniel Müller',
      'Nobody: do not send',
    ]);
    t.equal(calls('/token').length, 0);
    await family.press('I agree');
    await shows('consent-2', 'Send these certificates?');
    t.equal(await page.locator('.conditions').count(), 6);
    t.equal(calls('/validate/').length, 0);
    await family.press('I agree');
    await shows('more', 'Not everyone is ready yet');
    const [ok, exempt] = ['Accepted', 'No certificate needed'];
    t.strictSame(await rows(), [ok, ok, ok, ok, 'Manual check needed', ok, exempt, exempt]);
    t.strictSame(await page.locator('.reasons li').allTextContents(), ['The course must be complete.']);

    await family.choose(certificateOf(daniela), certificateOf(anna));
    await family.agreeToStart();
    await family.sees('Send these certificates?');
    await family.press('I agree');
    await shows('cleared', 'Everyone is ready to travel');
    t.equal(calls('/validate/').length, 7, 'a check that is OK is not sent again');
    const events = await family.events('dcc-cleared');
    t.equal(events.length, 8);
    const { id: check, confirmation } = (await trips.get(family.trip.id)).checks[4];
    t.strictSame(events[6], {
      name: 'dcc-verdict',
      result: 'OK',
      confirmation,
      check,
      traveller: 'daniela',
      leg: 'out',
    });
  });

  await t.test('a holder can be changed, and the reasons follow the language', async (t) => {
    const { page, shows, ...family } = await arrive(t, { travellers: [daniel, daniela], legs: [OUT] });
    await family.choose(certificateOf(daniel, { dn: 1 }));
    await family.isTold('No certificate yet for: Daniela Müller');
    await page.getByLabel('Use for').selectOption('Daniela Müller');
    await page.getByLabel('Language').selectOption('de');
    await page.getByText('Wir prüfen Ihre Gruppe.').waitFor();
    await family.press('Ich stimme zu');
    await shows('other-person-de', 'Diese Zertifikate senden?');
    t.equal(await page.getByRole('alert').count(), 1);
    await family.press('Ich stimme zu');
    await shows('refused-de', 'Noch sind nicht alle bereit');
    const reasons = () => page.locator('.reasons li').allTextContents();
    t.match(await reasons(), [/Vorname/, 'Die Impfserie muss vollständig sein.']);
    await page.locator('.header select').selectOption('en');
    t.match(await reasons(), [/given name/]);
    t.equal(await page.locator('.reasons [lang=de]').textContent(), 'Die Impfserie muss vollständig sein.');
    t.equal((await family.statuses())[0], 'waiting');
  });

  await t.test(
    'by keyboard: nothing unaccepted is sent, and neither a decline nor an outage ends the link',
    async (t) => {
      const { page, calls, ...family } = await arrive(t, { travellers: [anna], legs: [OUT] });
      async function activate(name) {
        const target = page.getByRole('button', { name, exact: true });
        while (!(await target.evaluate((button) => button.matches(':focus')))) await page.keyboard.press('Tab');
        await page.keyboard.press('Enter');
      }
      await family.choose(certificateOf(anna, {}, undefined, recovery));
      await activate('I agree');
      await family.isTold('Nothing is sent for this check. It needs one of: Vaccination');
      t.equal(await page.getByRole('button', { name: 'I agree' }).count(), 0);
      await activate('Decline');
      await family.isTold('Nothing was sent');
      t.strictSame([await family.statuses(), calls('/validate/')], [['declined'], []]);

      await page.route('**/validate/*', (route) => route.abort(), { times: 1 });
      await family.choose(certificateOf(anna));
      for (const after of ['Try again', undefined]) {
        await activate('I agree');
        await family.sees('Send these certificates?');
        await activate('I agree');
        if (after) await activate(after);
      }
      await family.sees('Everyone is ready to travel');
    },
  );

  await t.test('a delay and a decision that a hidden tab has missed are both shown', async (t) => {
    const day = date(NOW + 2 * DAY);
    const flying = (departure) => ({
      travellers: [anna],
      legs: [{ ...OUT, departure, arrival: `${date(NOW + 3 * DAY)}T02:00:00Z` }],
    });
    const { page, trip, setHidden, ...family } = await arrive(t, flying(`${day}T23:30:00Z`));
    await setHidden(true);
    await trips.update(trip.id, flying(`${date(NOW + 3 * DAY)}T00:30:00Z`));
    await trips.decide(trip.id, trip.checks[0].id, { accepted: true, by: 'desk 1' });
    await setHidden(false);
    await family.sees('Everyone is ready to travel');
    const nextDay = new Date((NOW + 3 * DAY) * 1000).toLocaleDateString('en-GB', {
      dateStyle: 'long',
      timeZone: 'UTC',
    });
    t.equal(await page.locator('.checks .muted').textContent(), `${nextDay} · Vaccination (COVID-19)`);
  });

  await t.test('a rebooking that is undone behind a hidden tab leaves a link that works', async (t) => {
    const request = { travellers: [anna], legs: [OUT] };
    const { page, trip, setHidden, ...family } = await arrive(t, request);
    await setHidden(true);
    await trips.update(trip.id, { ...request, legs: [{ ...OUT, to: 'BE' }] });
    await trips.update(trip.id, request);
    const reread = page.waitForResponse((response) => response.url().endsWith('/check-in/trip'));
    await setHidden(false);
    await (await reread).finished();
    await page.getByRole('button', { name: 'Use a wallet app: Anna Müller' }).click();
    const deepLink = await page.getByRole('link', { name: 'Open the app here' }).getAttribute('href');
    await checkIn(deepLink, agreeing({ certificates: [certificateOf(anna)] }));
    await family.events('dcc-cleared');
    t.strictSame(await family.statuses(), ['OK']);
  });

  await t.test("one stream brings a wallet app's verdict, a rebooking, staff's decision and the end", async (t) => {
    const request = { travellers: [anna, daniel], legs: [OUT] };
    const { page, shows, trip, calls, ...family } = await arrive(t, request);
    await page.getByRole('button', { name: 'Use a wallet app: Anna Müller' }).click();
    await shows('wallet', 'Wallet app of Anna Müller');
    const deepLink = await page.getByRole('link', { name: 'Open the app here' }).getAttribute('href');
    await checkIn(deepLink, agreeing({ certificates: [certificateOf(anna)] }));
    await family.sees('Not everyone is ready yet');

    const { checks } = await trips.update(trip.id, { ...request, travellers: [anna, daniela] });
    await page.getByText('Daniela Müller').waitFor();
    await trips.decide(trip.id, checks[1].id, { accepted: false, by: 'desk 1' });
    await shows('staff', 'Please see the staff');
    await trips.decide(trip.id, checks[1].id, { accepted: true, by: 'desk 1' });
    await family.events('dcc-cleared');
    t.strictSame(await family.rows(), ['Accepted', 'Accepted by staff']);
    t.equal(calls('/status').length, 1);

    await trips.delete(trip.id);
    await family.sees('This check has ended');
    t.strictSame(
      (await family.events('dcc-cancelled')).map(({ name }) => name),
      ['dcc-verdict', 'dcc-cleared', 'dcc-cancelled'],
    );
  });
});
