// Real Chromium, and a traveller who uses the check-in page in it.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium as playwright } from 'playwright-core';
import { scratch } from './command.js';
import { chromium } from './needs.js';
import { qrPixels, sideBySide } from './pictures.js';

const LAUNCHER = fileURLToPath(new URL('chromium.sh', import.meta.url));

/** With `filmed`, there is a camera, which sees each of these codes for a second, again and again. */
export async function launchBrowser(t, { filmed } = {}) {
  const args = filmed && ['--use-fake-device-for-media-stream', `--use-file-for-fake-video-capture=${film(filmed)}`];
  const browser = await playwright.launch({
    executablePath: LAUNCHER,
    args,
    env: { ...process.env, CHROMIUM: chromium },
  });
  t.teardown(() => browser.close());
  return browser;
}

function film(codes) {
  const [width, height] = [640, 480];
  const frames = codes.flatMap((code) => {
    const { data } = sideBySide([qrPixels(code, { scale: 3.7, degrees: 4, margin: 10 })], { width, height });
    const shades = data.filter((_, index) => index % 4 === 0);
    return Array(5).fill([Buffer.from('FRAME\n'), Buffer.from(shades), Buffer.alloc((width * height) / 2, 128)]);
  });
  const header = Buffer.from(`YUV4MPEG2 W${width} H${height} F5:1 Ip A1:1 C420jpeg\n`);
  return saved(Buffer.concat([header, ...frames.flat()]), 'camera.y4m');
}

function saved(content, name) {
  const file = path.join(scratch(), name);
  writeFileSync(file, content);
  return file;
}

/**
 * A new profile with one page. `options` are those of a Playwright context. The test fails if a script throws or the
 * Content-Security-Policy blocks anything.
 */
export async function newTraveller(t, browser, options) {
  const context = await browser.newContext({ locale: 'en-GB', ...options });
  context.setDefaultTimeout(60_000);
  t.teardown(() => context.close());
  const page = await context.newPage();
  const requests = [];
  page.on('request', (request) => requests.push(request));
  page.on('pageerror', (error) => t.error(error));
  page.on('console', (message) => /Content.Security.Policy|Trusted/i.test(message.text()) && t.fail(message.text()));

  const sees = (name) => page.getByRole('heading', { name }).waitFor();
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  return {
    page,
    requests,
    sees,
    press,
    choose: (...contents) =>
      page.locator('input[type=file]').setInputFiles(contents.map((each) => saved(each, 'scan'))),
    async paste(text) {
      await press('Paste text');
      await page.getByRole('textbox').fill(text);
      await press('Continue');
    },
    async agreeToStart() {
      await sees('Share your booking details?');
      await press('I agree');
    },
    async agreeTwice() {
      await this.agreeToStart();
      await sees('Send this certificate?');
      await press('I agree');
    },
    /** Waits for a warning or a problem. */
    isTold: (hasText) => page.getByRole('alert').filter({ hasText }).waitFor(),
  };
}
