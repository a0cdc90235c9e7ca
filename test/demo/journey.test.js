// The demo airline in Chromium, from the first page to the boarding passes.
// With SCREENSHOTS set to a folder, each screen is also saved there at two widths.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { launchBrowser, newTraveller } from '../support/browser.js';
import { addAxe } from '../support/inspect.js';
import { needsChromium } from '../support/needs.js';
import { launchDemo } from './running.js';

const { SCREENSHOTS } = process.env;
const PHONE = { width: 360, height: 740 };
const DESKTOP = { width: 1280, height: 800 };

t.test('the demo airline', needsChromium, async (t) => {
  const [{ site, D, V }, browser] = await Promise.all([launchDemo(t).serving(), launchBrowser(t)]);

  async function visitor(t, options) {
    const traveller = await newTraveller(t, browser, options);
    const { page } = traveller;
    const follow = (name) => page.getByRole('link', { name }).click();
    return {
      ...traveller,
      follow,
      async download(name) {
        const [download] = await Promise.all([page.waitForEvent('download'), follow(name)]);
        return readFileSync(await download.path());
      },
      async send(...files) {
        await traveller.choose(...files);
        await traveller.agreeToStart();
        await traveller.sees('Send these certificates?');
        await traveller.press('I agree');
      },
      isLearned: (status) => page.locator('.facts').getByText(status, { exact: true }).waitFor(),
      async isUsable(what) {
        await page.waitForLoadState();
        await addAxe(page);
        const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
        t.same(
          violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)]),
          [],
          `${what}: axe`,
        );
        t.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${what}: fits`);
        if (!SCREENSHOTS) return;
        for (const size of options.viewport === PHONE ? [DESKTOP, PHONE] : [PHONE, DESKTOP]) {
          await page.setViewportSize(size);
          await page.screenshot({
            path: `${SCREENSHOTS}/demo-${what.replace(/\W/g, '-')}-${size.width}.png`,
            fullPage: true,
          });
        }
      },
    };
  }

  await t.test('a family flies with a connection: on a phone, in the dark', async (t) => {
    const me = await visitor(t, { viewport: PHONE, colorScheme: 'dark' });
    const { page } = me;
    await page.goto(site);
    await me.isUsable('the form');
    await me.press('Book flight');
    await me.sees('Add everyone’s certificates');
    await me.isUsable('the check-in');

    await page.getByText('Single certificates').click();
    await me.send(await me.download('PNG Revoked'), await me.download('PDF Yellow fever, too recent'));
    await me.isLearned('NOK NOK waiting waiting waiting waiting');
    await page.locator('dcc-check-in').getByText('revoked by its issuer').waitFor();
    await page.getByText('Everything in the last webhook').click();
    t.notMatch(await page.locator('#progress').innerText(), /revoked/i, 'the reason stays in the element');
    await me.isUsable('a refusal');

    await me.send(await me.download("Download the family's PDF"));
    await page.getByRole('status').getByText('Check-in: 6 of 6 cleared').waitFor();
    await me.follow('Get your boarding passes');
    await me.sees('You are checked in');
    const passes = await page.getByRole('article').allInnerTexts();
    t.equal(passes.length, 6);
    t.match(passes[0], /Ilka Brückenau.*MUC.*AMS.*LW 204.*14A.*COVID-19/s);
    t.match(passes[5], /Nele Sofie Brückenau.*AMS.*ACC.*LW 589.*14C.*Yellow fever/s);
    await me.isUsable('the boarding passes');

    await me.follow('Samples');
    await me.sees('Sample certificates');
    await me.isUsable('the samples');

    const origins = new Set(me.requests.map((request) => new URL(request.url()).origin));
    t.same(origins, new Set([site, D, V]), 'no third host');
    const sent = me.requests.filter((request) => request.url().startsWith(site) && request.postData());
    t.equal(sent.length, 1, 'the airline is sent nothing but the booking form');
  });

  await t.test('a concert, under the rule of its hall, and the desk: on a desktop', async (t) => {
    const me = await visitor(t, { viewport: DESKTOP });
    const { page } = me;
    async function verifyAtDesk(name, sample, result) {
      await me.follow(`Verify ${name}`);
      await page.locator('[data-synchronised]').waitFor();
      await me.choose(await me.download(sample));
      await page.locator(`[data-result=${result}]`).waitFor();
    }

    await page.goto(`${site}/concert`);
    await page.locator('#familyName2').fill('山田');
    await page.keyboard.press('Enter');
    await me.isTold('Nothing is booked yet');
    await page.locator('#familyName2:focus').waitFor();
    await me.isUsable('a mistake');
    await page.keyboard.press('ControlOrMeta+A');
    await page.keyboard.type('Brückenau\n');
    const pdf = await me.download("Download the family's PDF");
    await me.follow('Open as a page');
    await page.waitForURL(`${D}/**`);
    await me.send(pdf);
    await page.getByText('The hall admits only guests').waitFor();
    await me.follow('Back to Larkwing Air');
    await me.isLearned('OK NOK');

    await me.follow('Go to the desk');
    await me.sees('Desk');
    await me.isUsable('the desk');
    await verifyAtDesk('Tomás', 'PNG Two doses', 'NOK');
    await page.getByText('The hall admits only guests').waitFor();
    await me.isUsable('the verifier');
    await me.press('Accept');
    await me.sees('You are checked in');
    t.match(await page.getByRole('article').last().innerText(), /Ticket.*Tomás.*Glass Heron Hall.*Accepted by staff/s);
    await me.isUsable('the tickets');

    await page.goto(site);
    await page.getByRole('radio', { name: '€538' }).check();
    await me.press('Book flight');
    await me.follow('Go to the desk');
    await verifyAtDesk('Nele', 'PNG Yellow fever', 'OK');

    for (const path of ['/privacy', '/orders/forgotten']) {
      await page.goto(site + path);
      await me.isUsable(path);
    }
  });
});
