// From choosing a picture to its verdict on the verifier page, in a slowed Chromium that holds a million revocations.
import assert from 'node:assert/strict';
import path from 'node:path';
import jpeg from 'jpeg-js';
import { launchBrowser } from '../../support/browser.js';
import { createIssuer, issue, vaccination } from '../../support/certificates.js';
import { scratch } from '../../support/command.js';
import { qrPixels, qrPng, sideBySide } from '../../support/pictures.js';
import { startStack } from '../../support/stack.js';
import { scopeOf, writeList } from '../revocation/lists.js';
import { median, printTable, whole, withTeardown } from './figures.js';

const [REVOCATIONS, SLOWDOWN, ROUNDS] = [1_000_000, 4, 11];

const PICTURES = {
  'The code alone, as a PNG': (text) => qrPng(text),
  'In a JPEG of 1,920 × 1,080, askew': (text) =>
    jpeg.encode(sideBySide([qrPixels(text, { scale: 6, degrees: 7 })], { width: 1920, height: 1080 }), 80).data,
};

/** Runs in the page. Chromium slows no worker, so the time in the worker that reads the picture is noted apart. */
function timeVerdicts() {
  let [chosenAt, inWorker] = [0, 0];
  window.Worker = class extends Worker {
    postMessage(...job) {
      this.startedAt = performance.now();
      super.postMessage(...job);
    }
    terminate() {
      inWorker = performance.now() - this.startedAt;
      super.terminate();
    }
  };
  addEventListener('input', () => (chosenAt = performance.now()), { capture: true });
  window.timings = [];
  addEventListener('dcc-verified', ({ detail: { result } }) =>
    requestAnimationFrame(() =>
      setTimeout(() => window.timings.push({ result, all: performance.now() - chosenAt, inWorker })),
    ),
  );
}

export async function run() {
  printTable(`A picture's verdict, with the CPU slowed ${SLOWDOWN} times`, await withTeardown(measure));
}

async function measure(t) {
  const [issuer, list] = [await createIssuer(), path.join(scratch(), 'revoked.jsonl')];
  // All are the signer's own, so that each certificate is looked up among them.
  await writeList(list, 0, REVOCATIONS, (number) => ({ ...scopeOf(number), kid: issuer.kid }));
  const service = (_usual, save) => ({
    publish: true,
    trust: [save('desk.pem', `${issuer.certificate}`)],
    revocations: [list],
  });
  const { V } = await startStack(t, { service, processes: true, readySeconds: 120 });
  const page = await (await launchBrowser(t)).newPage();
  page.setDefaultTimeout(120_000);
  await page.addInitScript(timeVerdicts);
  await page.goto(`${V}/verifier#to=NL`);
  await page.locator('[data-synchronised]').waitFor();
  await page.evaluate(() => navigator.serviceWorker.ready);
  await (await page.context().newCDPSession(page)).send('Emulation.setCPUThrottlingRate', { rate: SLOWDOWN });

  const rows = [];
  for (const [name, draw] of Object.entries(PICTURES)) {
    await page.reload();
    await page.locator('[data-synchronised]').waitFor();
    for (let round = 0; round < ROUNDS; round++) {
      const buffer = draw(issue(issuer, vaccination()).text);
      // The next traveller steps up.
      await page.waitForTimeout(1000);
      await page
        .locator('input[type=file]')
        .setInputFiles({ name: 'scan', mimeType: 'application/octet-stream', buffer });
      await page.waitForFunction((count) => window.timings.length > count, round, { polling: 500 });
    }
    const [first, ...later] = await page.evaluate(() => window.timings);
    assert.ok([first, ...later].every(({ result }) => result === 'OK'));
    const inMs = (pick) => `${whole(median(later.map(pick)))} ms`;
    rows.push({
      Picture: name,
      First: `${whole(first.all)} ms`,
      Later: inMs(({ all }) => all),
      'Of that in the worker': inMs(({ inWorker }) => inWorker),
    });
  }
  return rows;
}
