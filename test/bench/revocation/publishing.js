// npm run bench:publishing [-- MILLIONS…]. docs/publishing.md explains the figures.
import assert from 'node:assert/strict';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { readdirSync, readFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openVerifier } from 'dcc-validation/offline';
import { DAY, iso, issue, NOW, vaccination } from '../../support/certificates.js';
import { checkIn, claimsOf } from '../../support/protocol.js';
import { startStack } from '../../support/stack.js';
import { BATCH_ENTRIES, hashesFrom, scopeOf, writeList } from './lists.js';
import { bytesOnDisk, usageOf } from './measure.js';
import { printTable, readSizes } from './report.js';

const COUNTRIES = ['DE', 'FR', 'IT', 'ES', 'PL', 'NL', 'BE', 'AT'];
const EXPIRY_DAYS = 30;

/** Each country has one signer, and its batches take turns at the days of expiry. */
function spreadScope(number) {
  const batch = number / BATCH_ENTRIES;
  const signer = batch % COUNTRIES.length;
  const expires = iso(NOW + (30 + (Math.floor(batch / COUNTRIES.length) % EXPIRY_DAYS)) * DAY);
  return { ...scopeOf(number), country: COUNTRIES[signer], kid: Buffer.alloc(8, signer).toString('base64'), expires };
}

/** Samples the service with its child processes. Gives a function that ends the watch with the peaks. */
function watchProcesses(pid) {
  const childrenNow = () => readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
  const cpuBefore = new Map(childrenNow().map((child) => [child, usageOf(child)?.cpu ?? 0]));
  const cpu = new Map();
  let memory = 0;
  const timer = setInterval(() => {
    const usages = [pid, ...childrenNow()].map((each) => ({ each, ...usageOf(each) }));
    memory = Math.max(memory, sum(usages.map((usage) => usage.memory ?? 0)));
    for (const usage of usages.slice(1))
      if (usage.cpu) cpu.set(usage.each, usage.cpu - (cpuBefore.get(usage.each) ?? 0));
  }, 100).unref();
  return () => {
    clearInterval(timer);
    return { memory, cpu: sum([...cpu.values()]) };
  };
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Checks in once a second until the published trust data passes `test`. Every verdict must be OK. */
async function checkInUntil(stack, test) {
  const { text } = issue(stack.issuer, vaccination());
  const times = [];
  for (; ; await sleep(1000)) {
    const booking = await stack.book();
    const started = performance.now();
    await checkIn(booking, text);
    times.push(performance.now() - started);
    assert.equal((await stack.statusOf(booking)).status, 'OK');
    const answer = await fetch(`${stack.V}/trust-data`);
    const data = answer.ok && claimsOf(await answer.text());
    if (data && test(data)) return { lists: data.revocations, times: times.sort((a, b) => a - b) };
  }
}

async function requestsOf(work) {
  const paths = [];
  const note = ({ request }) => paths.push(request.path);
  subscribe('undici:request:create', note);
  await work();
  unsubscribe('undici:request:create', note);
  return paths;
}

async function measure(folder, entries) {
  const at = (...names) => path.join(folder, ...names);
  await writeList(at('lists', 'all.json'), 0, entries, spreadScope);
  await writeList(at('added.json'), entries, entries + BATCH_ENTRIES, spreadScope);
  const teardowns = [];
  try {
    const service = { revocations: [at('lists')], dataDir: at('data'), publish: true, refreshSeconds: 1 };
    const t = { teardown: (step) => teardowns.push(step) };
    const stack = await startStack(t, { processes: true, service, readySeconds: 3600 });
    console.error('loaded; publishing…');
    let endWatch = watchProcesses(stack.service.pid);
    const first = await checkInUntil(stack, () => true);
    const firstUsage = endWatch();
    const published = at(
      'data',
      readdirSync(at('data')).find((name) => name.startsWith('published')),
      'files',
    );
    const [filesBefore, diskBytes] = [readdirSync(published).length, bytesOnDisk(published)];

    const { country } = spreadScope(entries);
    const device = await openVerifier({ service: stack.V });
    await device.sync({ countries: [country] });
    const unchanged = await requestsOf(() => device.sync());

    const list = first.lists.find((each) => each.country === country);
    const hashes = hashesFrom(entries, BATCH_ENTRIES).toString('hex').match(/.{32}/g);
    const touched = (digits) => new Set(hashes.map((hash) => hash.slice(0, digits))).size;
    endWatch = watchProcesses(stack.service.pid);
    await rename(at('added.json'), at('lists', 'added.json'));
    const second = await checkInUntil(
      stack,
      ({ revocations }) => !revocations.some(({ index }) => index.digest === list.index.digest),
    );
    const secondUsage = endWatch();
    assert.equal(
      second.lists.find((each) => each.country === country).digits,
      list.digits,
      'the batch changed the mode',
    );
    const downloads = (await requestsOf(() => device.sync())).filter((url) => url.includes('/slices/'));

    return {
      'Published for devices, bytes per entry':
        sum(first.lists.map(({ bytes, index }) => bytes + index.bytes)) / entries,
      "Disk, with the EU API's listings, bytes per entry": diskBytes / entries,
      'Private memory, service and its children, MB': Math.max(firstUsage.memory, secondUsage.memory),
      'First publication, CPU seconds': firstUsage.cpu,
      'Check-ins meanwhile': first.times.length,
      'Median check-in meanwhile, ms': first.times[first.times.length >> 1],
      'Requests in a sync with nothing new': unchanged.length,
      'Chunks in all': sum(first.lists.map(({ digits }) => 16 ** digits)),
      'Chunks that one new batch falls into': touched(list.digits),
      // Each changed partition has a file too, and so has the list's index.
      'Chunks rebuilt': readdirSync(published).length - filesBefore - touched(list.digits - 1) - 1,
      'Chunks that a device downloads': sum(downloads.map((url) => url.split(',').length)) - 1,
      'Loading and publishing that batch, CPU seconds': secondUsage.cpu,
    };
  } finally {
    for (const step of teardowns.reverse()) await step();
  }
}

const words = process.argv.slice(2);
await printTable(
  'Entries',
  readSizes(words.length > 0 ? words : ['0.7', '80']).map((entries) => [
    `${entries / 1e6} million`,
    (folder) => measure(folder, entries),
  ]),
);
