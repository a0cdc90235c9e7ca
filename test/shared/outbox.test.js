import t from 'tap';
import { MemoryStore } from '#shared/store/memory';
import { Outbox } from '#shared/store/outbox';
import { Records } from '#shared/store/records';
import { until } from '../support/command.js';

const COUNT = 1000;

t.test('a backlog reaches the webhook that works while another hangs', async (t) => {
  // The clock stands still, so a delivery that is put off is not made at all.
  const clock = () => 5000;
  const records = new Records(new MemoryStore(COUNT, clock), 1);
  const pending = { tokens: ['event'], dueAt: 0, failures: 0 };
  for (let key = 0; key < COUNT; key++) {
    await records.create(`${key}`, () => ({ keepUntil: 1e9, webhooks: { hangs: pending, works: pending } }));
  }

  const [taken, hanging] = [[], []];
  const send = (_message, _record, key, webhook) =>
    new Promise((resolve, reject) => {
      if (webhook === 'works') setTimeout(() => resolve(taken.push(key)), 5);
      // Only the first call times out. The others hang until the test ends.
      else if (hanging.push(resolve) === 1) reject(new Error('no answer'));
    });
  const outbox = new Outbox(records, send, { clock, log: { warn() {} } }, ['hangs', 'works']);
  t.teardown(() => Promise.all([outbox.close(), ...hanging.map((resolve) => resolve())]));
  outbox.start();

  await until('the backlog', () => taken.length === COUNT, 30);
  t.equal(new Set(taken).size, COUNT);
  t.ok(hanging.length < COUNT / 2, 'the calls that hang are limited');
  const { webhooks } = (await records.read(`${COUNT - 1}`)).record;
  t.strictSame([Object.keys(webhooks), webhooks.hangs.tokens], [['hangs'], ['event']], 'and their events are kept');
});
