// What trust sources cost a serving process: `node test/bench/sources.js`. The figures are in docs/sources.md.
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { cpus } from 'node:os';

import { setTimeout as sleep } from 'node:timers/promises';
import { rule } from '../support/certificates.js';
import { startGateway } from '../support/upstreams/gateway.js';
import { batch, cachedSource, configOf, open, save } from '../trust-data/sources/support.js';

const ROUNDS = 5;
const BATCHES = 200;

const cleanUps = [];
const t = { teardown: (cleanUp) => cleanUps.push(cleanUp) };
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const median = (values) => values.sort((a, b) => a - b)[Math.floor(values.length / 2)];
const print = (what, value, unit) => console.log(`  ${what.padEnd(52)}${value.toFixed(0).padStart(7)} ${unit}`);

async function millisecondsUntil(probe) {
  const start = performance.now();
  while (!probe()) {
    if (performance.now() - start > 60_000) throw new Error('not within a minute');
    await sleep(2);
  }
  return performance.now() - start;
}

/** On a busy machine the wall clock shows the other programs too, and CPU time does not. */
function watchPauses(longest) {
  function clocks() {
    const { user, system } = process.cpuUsage();
    return { wall: performance.now(), cpu: (user + system) / 1000 };
  }
  let last = clocks();
  return setInterval(() => {
    const now = clocks();
    for (const clock of ['wall', 'cpu']) longest[clock] = Math.max(longest[clock], now[clock] - last[clock]);
    last = now;
  }, 1);
}

function filesOf(scale) {
  const signers = times(550 * scale, () => ({
    kid: randomBytes(8).toString('base64'),
    publicKey: generateKeyPairSync('ec', { namedCurve: 'P-256' })
      .publicKey.export({ type: 'spki', format: 'der' })
      .toString('base64'),
  }));
  const Description = times(5, () => ({ lang: 'en', desc: 'The course of vaccination must be complete. '.repeat(3) }));
  const Logic = { and: times(10, () => rule().Logic) };
  const rules = times(250 * scale, (index) => rule({ Identifier: `VR-NL-${index}`, Description, Logic }));
  return { trust: signers, rules, revocations: batch(times(1000 * scale, String)) };
}

function saveAll(folder, files) {
  for (const [role, content] of Object.entries(files)) save(folder, `${role}.json`, content);
}

async function measureFiles(scale) {
  const files = filesOf(scale);
  const sources = Object.fromEntries(Object.keys(files).map((role) => [role, [`${role}.json`]]));
  const starts = { first: [], again: [] };
  let config;
  for (let round = 0; round < ROUNDS; round++) {
    config = configOf({ ...sources, refreshSeconds: 1 });
    saveAll(config.folder, files);
    for (const durations of Object.values(starts)) {
      const data = open(t, config);
      durations.push(await millisecondsUntil(data.snapshot));
      await data.close();
    }
  }

  const data = open(t, config);
  await millisecondsUntil(data.snapshot);
  const longest = { wall: 0, cpu: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const loads = data.logged.length;
    saveAll(config.folder, files);
    await sleep(10);
    const timer = watchPauses(longest);
    await millisecondsUntil(() => data.logged.filter(({ holds }, index) => holds && index >= loads).length >= 3);
    await sleep(10);
    clearInterval(timer);
  }
  await data.close();

  console.log(`${files.trust.length} signers, ${files.rules.length} rules, ${1000 * scale} revocations, from files`);
  print('ready, empty dataDir (median)', median(starts.first), 'ms');
  print('ready, restart (median)', median(starts.again), 'ms');
  print('longest pause of the event loop in a refresh', longest.wall, 'ms');
  print('most CPU time of the process within one pause', longest.cpu, 'ms');
}

async function measureGateway() {
  const gateway = await startGateway(t);
  await gateway.onboard('DE');
  for (let index = 0; index < BATCHES; index++) gateway.addBatch(batch(times(1000, (entry) => `${index} ${entry}`)));
  const start = performance.now();
  await cachedSource('revocations', gateway.source).refresh();
  console.log(`${BATCHES} batches of 1,000 from the gateway stand-in, in the same process`);
  print('first load', (BATCHES * 1e6) / (performance.now() - start), 'entries a second');
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
await measureFiles(1);
await measureFiles(10);
await measureGateway();
for (const cleanUp of cleanUps) await cleanUp();
