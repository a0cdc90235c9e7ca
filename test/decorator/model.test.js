// Many check-ins at once, each a seeded series of tabs, declines, lost messages and store faults, with restarts between.
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import t from 'tap';
import { Problem } from '#shared/protocol/problem';
import { MemoryStore } from '#shared/store/memory';
import { issue, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { begin, call, checkIn, encryptionKeysOf, submit } from '../support/protocol.js';
import { prepareStack } from '../support/stack.js';
import { bookingSystem, movableClock, tokenContent } from '../support/stand-ins.js';

const SEED = Number(process.env.SEED ?? 1);
const [SUBJECTS, STEPS] = [20, 8];

const clock = movableClock();
const shop = await bookingSystem(t);
const stack = await prepareStack(t, { clock, decorator: { bookingSystem: shop.config } });
const certificates = {
  OK: issue(stack.issuer, vaccination()).text,
  CHK: issue(stack.issuer, vaccination({ dn: 1 })).text,
  NOK: 'no certificate',
};

const FAULTS = [
  ...['decorator', 'service'].flatMap((role) =>
    ['full', 'unsent', 'unanswered', 'slow'].map((what) => `${role} ${what}`),
  ),
  'service unsent',
  'service unsent',
  'attempt lost',
  'attempt lost',
  'none',
];
const step = fc.record({
  fault: fc.constantFrom(...FAULTS),
  action: fc.constantFrom(...Array(16).fill('newTab'), 'readStatus', 'readStatus', 'decline', 'reuseSubject'),
  // One of the newest tabs sends a certificate, just before the action or at the same time.
  sendsFirst: fc.boolean(),
  tab: fc.constantFrom(-1, -1, -1, -2),
  certificate: fc.constantFrom(...Array(8).fill(['NOK', 'CHK']).flat(), 'OK'),
});
const scripts = fc.sample(fc.array(step, { minLength: STEPS, maxLength: STEPS }), {
  seed: SEED,
  numRuns: SUBJECTS,
  unbiased: true,
});
// Whatever the seed, some subjects are reused while the earlier traveller's tab can still get an OK.
for (const script of scripts.slice(0, 3)) script[0] = { action: 'reuseSubject', tab: Number.POSITIVE_INFINITY };
const orders = scripts.map((script, index) => ({ script, subject: `order-${index}-`, fault: 'none' }));
const faultAt = (keyOrUrl) => orders.find(({ subject }) => keyOrUrl.includes(subject))?.fault;

/** A store that outlasts its server. It can be full, or confirm a new attempt and then forget it. */
class FaultyStore extends MemoryStore {
  constructor(role) {
    super(1000, clock);
    this.role = role;
  }

  async swap(key, expected, next) {
    if (faultAt(key) === `${this.role} full`) throw new Problem('store-full', 'The store is full.');
    const attemptsIn = (value) => (value ? JSON.parse(value).record.attempts : 0);
    if (faultAt(key) === 'attempt lost' && attemptsIn(next?.value) > attemptsIn(expected)) return true;
    return super.swap(key, expected, next);
  }
}
const stores = { decorator: new FaultyStore('decorator'), service: new FaultyStore('service') };
t.teardown(() => Promise.all(Object.values(stores).map((store) => store.close())));

/** The calls that a server makes may fail before or after they arrive. */
const faultyPeers = (role, peers) => ({
  async call(peer, request) {
    const fault = faultAt(request.url);
    if (fault === `${role} slow`) await sleep(30);
    const answer = fault !== `${role} unsent` && (await peers.call(peer, request));
    if (!answer || fault === `${role} unanswered`) throw new Problem('peer-unavailable', 'The message was lost.');
    return answer;
  },
});

const servers = {};
/** Stops both servers, lets every lease and pause run out, and starts them again. */
async function restart() {
  await Promise.all(Object.values(servers).map((server) => server.kill()));
  clock.advance(61);
  for (const role of ['decorator', 'service']) {
    const replace = ({ peers }) => ({ store: stores[role], peers: faultyPeers(role, peers) });
    servers[role] = await stack.start(role, { replace });
  }
}
await restart();
const keys = await encryptionKeysOf(stack.V);

const readQr = async ({ subject }) => (await stack.api('GET', `/initialize/${subject}`)).json();

/** Books the subject for a new traveller, who has seen no verdict. Open tabs stay open. */
async function bookAnew(order) {
  shop.contents.set(order.subject, tokenContent());
  order.traveller = { qr: await readQr(order), seen: [] };
  order.tabs ??= [];
  await ACTIONS.newTab(order);
}

const ACTIONS = {
  async newTab({ traveller, tabs }) {
    const attempt = await begin(traveller, { keys }).catch(() => undefined);
    if (attempt) tabs.push({ attempt, traveller });
  },
  async readStatus(order) {
    const { traveller } = order;
    const { lastVerdict } = await stack.statusOf(order);
    if (lastVerdict) order.shown.push([traveller, lastVerdict.confirmation]);
  },
  decline: ({ traveller }) => call(`${stack.D}/reject`, traveller.qr.token).then((response) => response.text()),
  /** The service's store then falls back to the earlier traveller's session, and that traveller's tab gets an OK. */
  async reuseSubject(order) {
    order.fault = 'none';
    const key = `${stack.D}/identity ${order.subject}`;
    const [earlier, tab] = [await stores.service.read(key), order.tabs.at(-1)];
    await stack.api('DELETE', `/bookings/${order.subject}`);
    await bookAnew(order);
    if (!earlier) return;
    const restored = { value: earlier.value, expiresAt: clock() + 3_600_000, dueAt: clock() };
    await until('the restore', async () => stores.service.swap(key, (await stores.service.read(key))?.value, restored));
    const verdict = await sendCertificate(tab, 'OK');
    if (verdict && tab.traveller !== order.traveller) order.foreign.push(verdict);
    await ACTIONS.readStatus(order);
  },
};

async function sendCertificate(tab, kind) {
  const verdict = tab && (await submit(tab.attempt, certificates[kind]).catch(() => undefined));
  if (verdict) tab.traveller.seen.push(verdict.confirmation);
  return verdict?.confirmation;
}

async function takeStep(order, { fault, action, sendsFirst, tab, certificate }) {
  order.fault = fault;
  const sent = sendCertificate(order.tabs.at(tab), certificate);
  if (sendsFirst || action === 'reuseSubject') await sent;
  await Promise.all([sent, ACTIONS[action](order)]);
}

await Promise.all(orders.map((order) => bookAnew(Object.assign(order, { shown: [], foreign: [] }))));
for (let index = 0; index < STEPS; index++) {
  await Promise.all(orders.map((order) => takeStep(order, order.script[index])));
  if (index === STEPS / 2) await restart();
}
for (const order of orders) order.fault = 'none';
await restart();

const deliveredFor = ({ subject }) => shop.takenFor(subject).map(({ dccStatus }) => dccStatus.confirmation);

t.test(`every verdict that a wallet saw reaches the shop, in order (seed ${SEED})`, async (t) => {
  t.ok(orders.filter(({ traveller }) => traveller.seen.length > 1).length > 1, 'several saw more than one');
  // Nobody asks for a status here, so only callbacks and deliveries can bring this about.
  const hasAll = (order) => order.traveller.seen.every((verdict) => deliveredFor(order).includes(verdict));
  await until('every delivery', () => orders.every(hasAll), 60).catch(() => {});
  for (const order of orders) {
    const { seen } = order.traveller;
    const delivered = deliveredFor(order).filter((verdict) => seen.includes(verdict));
    t.strictSame([[...new Set(delivered)], delivered.at(-1)], [seen, seen.at(-1)], order.subject);
  }
});

t.test('a verdict counts only for the traveller that it was given for', async (t) => {
  await Promise.all(orders.map(ACTIONS.readStatus));
  t.ok(
    orders.some(({ foreign }) => foreign.length),
    "an earlier traveller's tab got an OK",
  );
  for (const order of orders) {
    const wronglyShown = order.shown.filter(([traveller, verdict]) => !traveller.seen.includes(verdict));
    const wronglySent = deliveredFor(order).filter((verdict) => order.foreign.includes(verdict));
    t.strictSame([wronglyShown, wronglySent], [[], []], order.subject);
  }
});

t.test('every traveller can finish, also one whose attempt the store lost', async (t) => {
  const finish = async (order) => {
    if ((await stack.statusOf(order)).status !== 'OK')
      await checkIn({ qr: await readQr(order) }, certificates.OK, { keys });
    t.equal((await stack.statusOf(order)).status, 'OK', order.subject);
  };
  await Promise.all(orders.map(finish));
});
