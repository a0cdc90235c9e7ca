// The demo airline in Chromium, from the first page to the boarding pass.
import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import t from 'tap';
import { launchBrowser, newTraveller } from '../support/browser.js';
import { needsChromium } from '../support/needs.js';
import { launchDemo } from './running.js';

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
      isLearned: (status) => page.locator('.facts').getByText(status, { exact: true }).waitFor(),
      async isUsable(what) {
        await page.waitForLoadState();
        await page.evaluate(axe.source);
        const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
        t.same(
          violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)]),
          [],
          `${what}: axe`,
        );
        t.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${what}: fits`);
      },
    };
  }

  await t.test('a family flies: on a phone, in the dark', async (t) => {
    const me = await visitor(t, { viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
    const { page } = me;
    await page.goto(site);
    await me.isUsable('the form');
    await page.getByRole('radio', { name: /Rotterdam/ }).check();
    await me.press('Book flight');
    await me.sees('0 of 3 checked in');
    await me.follow('Check in Ilka');
    await me.sees('Add your certificate');

    const asked = page.waitForResponse(/progress$/);
    await page.locator('dcc-check-in').dispatchEvent('dcc-verdict', { detail: { result: 'OK' } });
    await asked;
    await page.getByRole('status').getByText('Check-in: Not checked yet').waitFor();
    t.equal(await page.getByRole('link', { name: 'boarding pass' }).count(), 0, 'a faked event earns nothing');

    await me.choose(await me.download('PNG Revoked'));
    await me.agreeTwice();
    await me.isLearned('NOK');
    await page.locator('dcc-check-in').getByText('revoked by its issuer').waitFor();
    await page.getByText('Everything in its result token').click();
    t.notMatch(await page.locator('#progress').innerText(), /revoked/i, 'the reason stays in the element');
    await me.isUsable('a refusal');

    await me.press('Try another certificate');
    await me.choose(await me.download('PDF Valid'));
    await me.agreeTwice();
    await me.follow('Get your boarding pass');
    await me.sees('You are checked in');
    t.match(await page.getByRole('article').innerText(), /Ilka Brückenau.*RTM.*LW 318.*14A/s);
    await me.isLearned('OK');
    await me.isUsable('the boarding pass');

    await me.follow('Next: check in Tomás');
    const text = await me.download('TXT Negative PCR test');
    await me.follow('Open as a page');
    await page.waitForURL(`${D}/**`);
    await me.paste(`${text}`);
    await me.agreeTwice();
    await me.follow('Back to Larkwing Air');
    await me.sees('You are checked in');
    t.match(await page.getByRole('article').innerText(), /Tomás Brückenau.*14B/s);

    await me.follow(/Booking \w{6}/);
    await me.sees('2 of 3 checked in');
    await me.isUsable('the booking');
    await me.follow('Samples');
    await me.sees('Sample certificates');
    await me.isUsable('the samples');

    const origins = new Set(me.requests.map((request) => new URL(request.url()).origin));
    t.same(origins, new Set([site, D, V]), 'no third host');
    const sent = me.requests.filter((request) => request.url().startsWith(site) && request.postData());
    t.equal(sent.length, 1, 'the airline is sent nothing but the booking form');
  });

  await t.test('a concert, under the rule of its hall: on a desktop', async (t) => {
    const me = await visitor(t, { viewport: { width: 1280, height: 800 } });
    const { page } = me;
    await page.goto(`${site}/concert`);
    await page.locator('#familyName2').fill('山田');
    await page.keyboard.press('Enter');
    await me.isTold('Nothing is booked yet');
    await page.locator('#familyName2:focus').waitFor();
    await me.isUsable('a mistake');
    await page.keyboard.press('ControlOrMeta+A');
    await page.keyboard.type('Brückenau\n');
    await me.sees('0 of 2 checked in');
    await me.isUsable('the booking');

    await me.follow('Check in Tomás');
    await me.sees('Add your certificate');
    await me.isUsable('the check-in');
    await me.choose(await me.download('PDF Two doses'));
    await me.agreeTwice();
    await page.getByText('The hall admits only guests').waitFor();
    await me.isLearned('NOK');

    await me.follow(/Booking \w{6}/);
    await me.follow('Check in Ilka');
    const picture = await me.download('PNG Valid');
    await me.choose(picture);
    await me.agreeToStart();
    await me.sees('Send this certificate?');
    await me.press('Decline');
    await me.isLearned('cancelled');
    await me.press('Start again');
    await me.isLearned('waiting');
    await me.choose(picture);
    await me.agreeTwice();
    await me.follow('Get your ticket');
    await me.sees('You are checked in');
    t.match(await page.getByRole('article').innerText(), /Ticket.*Ilka Brückenau.*Glass Heron Hall/s);
    await me.isUsable('the ticket');

    for (const path of ['/privacy', '/orders/forgotten']) {
      await page.goto(site + path);
      await me.isUsable(path);
    }
  });
});
