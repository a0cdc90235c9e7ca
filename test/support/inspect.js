// Checks that axe-core finds nothing on a screen, and that it fits a small phone.
// With SCREENSHOTS set to a folder, the screen is also saved there at two widths, light and dark.
import { readFileSync } from 'node:fs';

const AXE = readFileSync(new URL(import.meta.resolve('axe-core/axe.min.js')), 'utf8');

const { SCREENSHOTS } = process.env;
/** Width, colours and axe-core's options. Only contrast depends on the colours. */
const LOOKS = [
  [360, 'dark', { runOnly: ['color-contrast', 'link-in-text-block'] }],
  ...(SCREENSHOTS
    ? [
        [1200, 'dark', { runOnly: ['color-contrast'] }],
        [1200, 'light', {}],
      ]
    : []),
  [360, 'light', {}],
];

export async function addAxe(page) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(`${AXE}; null`);
}

export async function inspect(t, { page }, name) {
  await addAxe(page);
  await page.mouse.move(0, 0);
  const faults = [];
  for (const [width, colorScheme, rules] of LOOKS) {
    await Promise.all([page.setViewportSize({ width, height: 740 }), page.emulateMedia({ colorScheme })]);
    const violations = await page.evaluate(
      (rules) =>
        window.axe.run({ ...rules, resultTypes: ['violations'], preload: false }).then(({ violations }) => violations),
      rules,
    );
    faults.push(...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`));
    const sticksOut = (card) => {
      const edge = Math.min(card.getBoundingClientRect().right, innerWidth);
      return [...card.querySelectorAll('*')].find((part) => part.getBoundingClientRect().right > edge)?.outerHTML;
    };
    faults.push(await page.locator('.card').evaluate(sticksOut));
    if (SCREENSHOTS)
      await page.screenshot({ path: `${SCREENSHOTS}/${name}-${width}-${colorScheme}.png`, fullPage: true });
  }
  t.strictSame(faults.filter(Boolean), [], name);
}
