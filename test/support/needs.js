// What a test needs from outside the project. Pass the result as tap's options: `t.test(name, needsRedis, …)`.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const onPath = (program) =>
  process.env.PATH.split(path.delimiter)
    .map((folder) => path.join(folder, program))
    .find((file) => existsSync(file));

/** Read lazily, so that under CI only the tests that need the missing thing fail. */
const needs = (found, remedy) => ({
  get skip() {
    if (!found && process.env.CI) throw new Error(remedy);
    return found ? false : remedy;
  },
});

export const corpus = path.resolve(
  process.env.DCC_CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url)),
);
export const chromium = process.env.CHROMIUM ?? onPath('chromium');

export const needsCorpus = needs(
  existsSync(corpus),
  'needs the public test data: see docs/conformance.md, and set DCC_CORPUS',
);
export const needsRedis = needs(onPath('redis-server'), 'needs Redis: apt-get install redis-server');
export const needsChromium = needs(chromium, 'needs Chromium: apt-get install chromium, or set CHROMIUM to its path');
export const needsEncoders = needs(onPath('convert'), 'needs ImageMagick: apt-get install imagemagick');
export const needsPrintReaders = needs(
  onPath('zbarimg') && onPath('pdftoppm'),
  'needs zbar and Poppler: apt-get install zbar-tools poppler-utils',
);

/** CI does not install these browsers, so their tests skip there too. */
const optional = (found, remedy) => ({ skip: !found && remedy });

export const firefox = process.env.FIREFOX ?? onPath('firefox-esr') ?? onPath('firefox');
export const needsFirefox = optional(
  firefox && onPath('geckodriver'),
  'needs Firefox and geckodriver: apt-get install firefox-esr, and cargo install geckodriver (also in conda-forge)',
);
export const needsWebKit = optional(
  onPath('WebKitWebDriver') && onPath('Xvfb'),
  'needs WebKitGTK: apt-get install webkit2gtk-driver xvfb',
);
