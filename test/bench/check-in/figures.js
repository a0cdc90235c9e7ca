export const times = (length, make) => Array.from({ length }, (_, index) => make(index));

export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
export const median = (values) => percentile(values, 0.5);

export const whole = (value) => Math.round(value).toLocaleString('en');

/** Rows are objects with the same keys. Markdown, as in the docs. */
export function printTable(title, rows) {
  const headings = Object.keys(rows[0]);
  const lines = [headings, headings.map(() => '---'), ...rows.map(Object.values)];
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}

/** Gives `use` what a test's `t` gives the test helpers: a place for what has to be stopped. */
export async function withTeardown(use) {
  const steps = [];
  try {
    return await use({ teardown: (step) => steps.push(step) });
  } finally {
    for (const step of steps.reverse()) await step();
  }
}

/** Runs `task` `count` times, `width` at a time. */
export async function repeat(count, width, task) {
  let next = 0;
  await Promise.all(
    times(width, async () => {
      while (next < count) await task(next++);
    }),
  );
}
