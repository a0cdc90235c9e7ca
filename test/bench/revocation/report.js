// What the benchmark's two commands share: their sizes, a scratch folder, and a table.
import { mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import path from 'node:path';

/** The lists as JSON, and the index twice while it is sorted. */
const PEAK_BYTES_AN_ENTRY = 80;

export function refuse(reason) {
  console.error(reason);
  process.exit(2);
}

/** Reads sizes in millions of entries. */
export function readSizes(words) {
  if (process.platform !== 'linux') refuse('This benchmark reads /proc, so it needs Linux.');
  const { bavail, bsize } = statfsSync(tmpdir());
  return words.map((word) => {
    const entries = Math.round(Number(word) * 10) * 100_000;
    if (!(entries > 0 && entries <= 200e6)) refuse(`${word} is not a size: give millions of entries, from 0.1 to 200.`);
    const bytes = entries * PEAK_BYTES_AN_ENTRY;
    if (bytes > bavail * bsize) refuse(`${word} million entries need ${bytes / 1e9} GB in ${tmpdir()}; set TMPDIR.`);
    return entries;
  });
}

/** `columns` maps each heading to a function that is given an empty folder, and gives figures by their names. */
export async function printTable(title, columns) {
  const results = [];
  for (const [heading, measure] of columns) {
    console.error(`${title}: ${heading}…`);
    results.push(await inScratchFolder(measure));
  }
  const shown = (figure) => figure.toLocaleString('en', { maximumSignificantDigits: figure < 10 ? 2 : 3 });
  const rows = [
    [title, ...columns.map(([heading]) => heading)],
    ['---', ...columns.map(() => '---:')],
    ...Object.keys(results[0]).map((name) => [name, ...results.map((figures) => shown(figures[name]))]),
  ];
  console.log(`\n${rows.map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`);
  console.log(
    `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, load average ${loadavg()[1].toFixed(1)}`,
  );
}

async function inScratchFolder(use) {
  const folder = mkdtempSync(path.join(tmpdir(), 'dcc-bench-'));
  const remove = () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  const interrupt = () => {
    remove();
    process.exit(130);
  };
  process.once('SIGINT', interrupt);
  try {
    return await use(folder);
  } finally {
    process.off('SIGINT', interrupt);
    remove();
  }
}
