import { mock } from 'node:test';
import t from 'tap';
import { Recent } from '#shared/recent';

t.test('it keeps the newest values, and at most 5,000', async (t) => {
  const recent = new Recent();
  const keys = Array.from({ length: 12_000 }, (_, n) => `${n}`);
  for (const key of keys) recent.set(key, true);
  t.ok(keys.slice(-2500).every((key) => recent.get(key)));
  t.notOk(keys.slice(0, -5000).some((key) => recent.get(key)));
});

t.test('a value is gone after a minute, even if nothing else happens', async (t) => {
  mock.timers.enable({ apis: ['setTimeout'] });
  const recent = new Recent();
  for (const key of ['first', 'second']) recent.set(key, key);
  mock.timers.tick(29_000);
  const early = [recent.get('first'), recent.get('second')];
  for (const ms of [1000, 30_000]) mock.timers.tick(ms);
  mock.timers.reset();
  t.strictSame([...early, recent.get('first'), recent.get('second')], ['first', 'second', undefined, undefined]);
});
