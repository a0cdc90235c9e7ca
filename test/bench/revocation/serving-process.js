// Holds trust data as the validation service does, and measures what run.js asks for.
import { subscribe } from 'node:diagnostics_channel';
import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { openTrustData } from '#trust-data/sources/trust-data';
import { queryFor } from './lists.js';
import { timeLookups, watchEventLoop } from './measure.js';

subscribe('child_process', ({ process: child }) => child.once('spawn', () => process.send({ refresher: child.pid })));

const [folder, source] = process.argv.slice(2);
const nothingElse = { trust: [], rules: [], valueSets: [], providers: [], unrestricted: [] };
const data = openTrustData(
  {
    ...nothingElse,
    revocations: [JSON.parse(source)],
    folder,
    dataDir: 'data',
    refreshSeconds: 1,
    maxStaleSeconds: 3600,
  },
  { refresh: true, log: pino({ level: 'error' }, process.stderr) },
);
const lookup = (query) => data.snapshot()?.revocations[0](query);
let endWatch;

const commands = {
  async until(number, status) {
    const query = queryFor(number);
    while (lookup(query) !== status) await sleep(10);
  },
  timeLookups: (...range) => timeLookups(lookup, ...range),
  startWatch() {
    endWatch = watchEventLoop();
  },
  endWatch: () => endWatch(),
};

process.on('message', async ([name, ...parameters]) => process.send({ answer: await commands[name](...parameters) }));
process.on('disconnect', () => data.close().then(() => process.exit()));
