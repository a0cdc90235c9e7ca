// The ways in which a certificate gets from a traveller's browser to a verdict.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { checkIn } from 'dcc-validation/wallet';
import t from 'tap';
import { scanFile } from '#scanner/scan-file';
import { launchBrowser, newTraveller } from '../support/browser.js';
import { issue, rule, vaccination } from '../support/certificates.js';
import { scratch, until } from '../support/command.js';
import { needsChromium, needsEncoders } from '../support/needs.js';
import { qrJpeg, qrPdf, qrPixels, qrPng, sideBySide, smudged, toHeic, toPng } from '../support/pictures.js';
import { startStack } from '../support/stack.js';
import { agreeing } from '../wallet/holder.js';

async function kilobytesOf({ requests }) {
  // The status stream never ends.
  const finite = requests.filter((request) => request.headers().accept !== 'text/event-stream');
  const sizes = await Promise.all(finite.map((request) => request.sizes()));
  return Math.ceil(sizes.reduce((sum, { responseBodySize }) => sum + responseBodySize, 0) / 1000);
}

t.test('the check-in page', needsChromium, async (t) => {
  const venueRules = path.join(scratch(), 'venue.json');
  writeFileSync(venueRules, JSON.stringify(rule({ Identifier: 'VENUE-1', Category: 'Concert' })));
  const { V, D, issuer, book, statusOf } = await startStack(t, {
    service: ({ providers: [provider] }) => ({ providers: [{ ...provider, rules: [venueRules] }] }),
  });
  const payload = vaccination();
  const valid = issue(issuer, payload).text;
  const firstDose = issue(issuer, vaccination({ dn: 1 })).text;
  const somebodyElses = issue(issuer, vaccination({}, { nam: { fnt: 'BERG', gnt: 'TOVE' } })).text;
  const browser = await launchBrowser(t, { filmed: ['A boarding pass', valid] });

  async function arrive(t, changes, options) {
    const [booking, traveller] = await Promise.all([book(changes), newTraveller(t, browser, options)]);
    await traveller.page.goto(booking.checkInUrl);
    await traveller.sees('Add your certificate');
    return { ...traveller, booking, status: async () => (await statusOf(booking)).status };
  }
  const phasesOf = ({ page }) => page.locator('.phases .state').allTextContents();
  const callsOf = ({ requests }, route) => requests.filter((request) => request.url().includes(route));

  await t.test('a picture: nothing leaves in clear, nothing is kept, and no other host is called', async (t) => {
    const traveller = await arrive(t, { returnUrl: 'https://shop.invalid/trip?id=1' });
    const { page, requests, booking } = traveller;
    const atFirst = await kilobytesOf(traveller);
    t.ok(atFirst > 10 && atFirst <= 100, `${atFirst} KB before a file is chosen`);
    await traveller.choose(qrPng(valid));
    await traveller.sees('Share your booking details?');
    t.comment(`${await kilobytesOf(traveller)} KB with a picture`);
    t.strictSame([...callsOf(traveller, '/token'), ...callsOf(traveller, V)], []);
    await traveller.press('I agree');
    await traveller.sees('Send this certificate?');
    t.strictSame(callsOf(traveller, '/validate/'), []);
    await traveller.press('I agree');
    await traveller.sees('Certificate accepted');
    t.equal(await traveller.status(), 'OK');
    t.equal(await page.getByRole('link', { name: 'Back to' }).getAttribute('href'), 'https://shop.invalid/trip?id=1');

    const posts = requests.filter((request) => request.postData());
    t.strictSame(
      posts.map((request) => [request.url(), Object.keys(request.postDataJSON()).sort().join()]),
      [
        [`${D}/token`, 'pubKey,service'],
        [`${V}/validate/${booking.subject}`, 'dcc,encKey,encScheme,kid,sig,sigAlg'],
      ],
    );
    t.equal(posts[1].postDataJSON().encScheme, 'ECDHHPKEWithSHA256AESGCM');
    const sent = await Promise.all(
      requests.map(async (request) => JSON.stringify([request.url(), await request.allHeaders(), request.postData()])),
    );
    const decoded = sent
      .join()
      .match(/[\w+/-]{16,}/g)
      .map((run) => Buffer.from(run, 'base64').toString('latin1'));
    const everything = [...sent, ...decoded].join();
    t.match(everything, 'LINDQVIST', "the search sees through base64, here the booking's name in the access token");
    for (const secret of [valid.slice(4, 30), encodeURIComponent(valid.slice(4, 30)), payload.v[0].ci, 'IHDR']) {
      t.notMatch(everything, secret);
    }
    t.strictSame(new Set(requests.map((request) => new URL(request.url()).origin)), new Set([D, V]));
    t.strictSame(await page.context().storageState({ indexedDB: true }), { cookies: [], origins: [] });
    t.strictSame(await page.evaluate(async () => [sessionStorage.length, await caches.keys()]), [0, []]);
    t.strictSame(callsOf(traveller, 'pdfium'), []);

    await page.reload();
    await traveller.sees('Certificate accepted');
  });

  await t.test("a family's PDF: the traveller's own certificate is selected", async (t) => {
    const traveller = await arrive(t);
    await traveller.choose(await qrPdf([[somebodyElses], [valid]]));
    await traveller.agreeToStart();
    await traveller.page.getByRole('radio', { name: 'Maja Elin', checked: true }).waitFor();
    t.comment(`${await kilobytesOf(traveller)} KB with a PDF`);
    await traveller.page.getByRole('radio', { name: 'TOVE BERG' }).check();
    await traveller.isTold('someone else’s certificate');
    await traveller.page.getByRole('radio', { name: 'Maja Elin' }).check();
    await traveller.press('I agree');
    await traveller.sees('Certificate accepted');
    t.equal(await traveller.status(), 'OK');
  });

  await t.test('a locked PDF: the page asks until the password is right, and sends it nowhere', async (t) => {
    const traveller = await arrive(t);
    const locked = await qrPdf([[valid]], { userPassword: 'open sesame' });
    const field = traveller.page.getByLabel('Password', { exact: true });
    await traveller.choose(locked);
    await traveller.press('Back');
    await traveller.isTold('locked with a password');
    await traveller.choose(locked);
    await field.fill('wrong');
    await traveller.press('Continue');
    await traveller.isTold('does not open the PDF');
    await field.fill('open sesame');
    await field.press('Enter');
    await traveller.agreeTwice();
    await traveller.sees('Certificate accepted');
    t.notMatch(traveller.requests.map((request) => request.url() + request.postData()).join(), 'sesame');
  });

  await t.test('a code that cannot be read, beside one that can, is said', async (t) => {
    const traveller = await arrive(t);
    await traveller.choose(toPng(sideBySide([qrPixels(valid), smudged(qrPixels(firstDose))])));
    await traveller.isTold('another code or file could not be read');
    await traveller.press('Continue');
    await t.resolves(traveller.sees('Share your booking details?'));
  });

  await t.test('a HEIC photo', needsEncoders, async (t) => {
    const traveller = await arrive(t);
    await traveller.choose(toHeic(qrJpeg(valid, { degrees: 8, shade: 0.3 })));
    await traveller.agreeTwice();
    await traveller.sees('Certificate accepted');
    t.equal(await traveller.status(), 'OK');
  });

  await t.test('a dropped JPEG, in a mode without rules', async (t) => {
    const traveller = await arrive(t, { mode: 'cryptographic' });
    const dataTransfer = await traveller.page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], 'photo.jpg'));
        return transfer;
      },
      [...qrJpeg(valid, { degrees: 12 })],
    );
    await traveller.page.getByText('or drop it here').dispatchEvent('drop', { dataTransfer });
    await traveller.agreeTwice();
    await traveller.sees('Certificate accepted');
    t.strictSame(await phasesOf(traveller), ['Passed', 'Passed', 'Not checked', 'Not checked']);
  });

  await t.test('pasted text, by keyboard alone', async (t) => {
    const traveller = await arrive(t);
    const { keyboard } = traveller.page;
    const keys = async (...names) => {
      for (const name of names) await keyboard.press(name);
    };
    await keys('Tab', 'Tab', 'Tab', 'Tab', 'Enter');
    await traveller.sees('Paste your certificate');
    await keys('Tab');
    await keyboard.insertText(` ${valid}\n`);
    for (const heading of ['Share your booking details?', 'Send this certificate?', 'Certificate accepted']) {
      await keys('Tab', 'Enter');
      await traveller.sees(heading);
      t.equal(await traveller.page.locator(':focus').last().textContent(), heading);
    }
    t.strictSame(callsOf(traveller, '.wasm'), []);
  });

  await t.test('the camera passes over another code, and is switched off afterwards', async (t) => {
    const traveller = await arrive(t, {}, { permissions: ['camera'] });
    await traveller.page.evaluate(() => {
      const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
      navigator.mediaDevices.getUserMedia = async (wish) => (window.stream = await open(wish));
    });
    await traveller.press('Use the camera');
    await traveller.agreeTwice();
    t.equal(await traveller.page.evaluate(() => window.stream.active), false);
    await traveller.sees('Certificate accepted');
  });

  await t.test('failed tries, with their reasons by phase, and then a good one', async (t) => {
    const traveller = await arrive(t);
    const forged = issue({ ...issuer, kid: 'AAAAAAAAAAA=' }, payload).text;
    for (const [certificate, heading, status, expected] of [
      [forged, 'Certificate not accepted', 'NOK', ['Failed', 'Not checked', 'Not checked', 'Not checked']],
      [somebodyElses, 'Certificate not accepted', 'NOK', ['Failed', 'Passed', 'Passed', 'Passed']],
      [firstDose, 'Manual check needed', 'CHK', ['Passed', 'Passed', 'To be checked', 'Passed']],
      [valid, 'Certificate accepted', 'OK', ['Passed', 'Passed', 'Passed', 'Passed']],
    ]) {
      await traveller.paste(certificate);
      await traveller.agreeTwice();
      await traveller.sees(heading);
      t.strictSame([await traveller.status(), await phasesOf(traveller)], [status, expected]);
      if (status === 'CHK') await traveller.page.getByText('The course of vaccination must be complete.').waitFor();
      if (status !== 'OK') await traveller.press('Try another certificate');
    }
  });

  await t.test('after a warning, another certificate costs no further attempt', async (t) => {
    const traveller = await arrive(t, { categories: ['Concert'] });
    await traveller.paste(somebodyElses);
    await traveller.agreeToStart();
    await traveller.isTold('The booking is for MAJA ELIN LINDQVIST OEHMAN, 27 March 1988');
    await traveller.press('Choose another certificate');
    await traveller.paste(firstDose);
    await traveller.press('I agree');
    await traveller.sees('Certificate not accepted');
    t.strictSame(await phasesOf(traveller), ['Passed', 'Passed', 'To be checked', 'Failed'], "a venue's rule is red");
    t.strictSame([callsOf(traveller, '/token').length, callsOf(traveller, '/validate/').length], [1, 1]);
  });

  await t.test('declining either consent cancels the booking', async (t) => {
    for (const isSecond of [false, true]) {
      const traveller = await arrive(t);
      await traveller.paste(valid);
      if (isSecond) await traveller.agreeToStart();
      await traveller.sees(isSecond ? 'Send this certificate?' : 'Share your booking details?');
      await traveller.press('Decline');
      await traveller.sees('Check cancelled');
      t.strictSame([await traveller.status(), callsOf(traveller, '/validate/')], ['cancelled', []]);
    }
  });

  await t.test('the second half of a double click gives no consent', async (t) => {
    const traveller = await arrive(t);
    await traveller.paste(valid);
    await traveller.agreeToStart();
    await traveller.sees('Send this certificate?');
    await traveller.page.getByRole('button', { name: 'I agree' }).hover();
    await traveller.page.mouse.down({ clickCount: 2 });
    await traveller.page.mouse.up({ clickCount: 2 });
    t.equal(await traveller.page.locator('.title').textContent(), 'Send this certificate?');
  });

  await t.test("a wallet app's scan of the screen turns the page yellow, and then green", async (t) => {
    const traveller = await arrive(t, {}, { viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
    const { page, booking } = traveller;
    const [scanned] = (await scanFile(await page.getByRole('img', { name: 'QR code' }).screenshot())).codes;
    const deepLink = await page.getByRole('link', { name: 'Open the app' }).getAttribute('href');
    await checkIn(deepLink, agreeing({ certificates: [firstDose] }));
    await traveller.sees('Manual check needed');
    t.notMatch(await page.locator('.card').textContent(), /course of vaccination/);
    await checkIn(scanned, agreeing({ certificates: [valid] }));
    await traveller.sees('Certificate accepted');
    t.equal((await statusOf(booking)).status, 'OK');
  });

  await t.test("declining just after a wallet app's OK shows the OK", async (t) => {
    const traveller = await arrive(t);
    const isStream = (route) => route.request().headers().accept === 'text/event-stream';
    await traveller.page.route('**/status', (route) => (isStream(route) ? route.abort() : route.continue()));
    await traveller.page.reload();
    await traveller.paste(valid);
    await traveller.sees('Share your booking details?');
    await traveller.page.route('**/status', async (route) => {
      await until('the cancellation', () => callsOf(traveller, '/reject').length);
      await route.continue();
    });
    await checkIn(traveller.booking.qr, agreeing({ certificates: [valid] }));
    await traveller.press('Decline');
    await traveller.sees('Certificate accepted');
    t.equal(await traveller.status(), 'OK');
  });

  await t.test('a verdict whose answer is lost still reaches the page', async (t) => {
    const traveller = await arrive(t);
    await traveller.page.route('**/validate/*', (route) => route.fetch().then(() => route.abort()));
    await traveller.paste(valid);
    await traveller.agreeTwice();
    await traveller.sees('Certificate accepted');
    t.equal(await traveller.status(), 'OK');
  });
});
