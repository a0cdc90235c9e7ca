import { EventEmitter } from 'node:events';
import { setImmediate as nextIteration } from 'node:timers/promises';
import t from 'tap';
import { EventLoopBudget, PoolBudget } from '#shared/server/overload';

let now = 0;
t.capture(performance, 'now', () => now);

function eventLoopBudget() {
  const budget = new EventLoopBudget();
  const responses = [];
  return {
    budget,
    admitted: (count, finishes) =>
      Array.from({ length: count }, () => new EventEmitter()).filter(
        (response) => !budget.refusal(response, finishes) && responses.push(response),
      ).length,
    answerAll() {
      for (const response of responses.splice(0)) response.emit('close');
    },
  };
}

t.test('an iteration refuses the requests that it reaches late', async (t) => {
  const { budget, admitted, answerAll } = eventLoopBudget();
  t.equal(admitted(100), 100);
  answerAll();
  now += 200;
  t.match(budget.refusal(new EventEmitter()), { status: 503, code: 'overloaded' });
  await nextIteration();
  t.equal(admitted(1), 1);
  now += 5000;
  t.equal(admitted(10), 10, 'one pause is no overload');
});

t.test('requests that wait for the store count until they are answered', async (t) => {
  const { admitted, answerAll } = eventLoopBudget();
  t.equal(admitted(150), 150);
  await nextIteration();
  t.equal(admitted(150), 50);
  answerAll();
  t.equal(admitted(200), 64, 'the queue stays short while the overload lasts');
  t.equal(admitted(100, true), 100, 'except for those that finish a check-in');
  answerAll();
  now += 1000;
  await nextIteration();
  t.equal(admitted(200), 200, 'and takes a burst again after it');
});

t.test('requests that wait for a slow peer do not keep others out', async (t) => {
  const { admitted } = eventLoopBudget();
  admitted(200);
  const later = [];
  for (let iterations = 0; iterations < 4; iterations++) later.push(await nextIteration().then(() => admitted(1)));
  t.strictSame(later, [0, 0, 0, 1]);
});

t.test('a long queue on the thread pool is refused', async (t) => {
  const pool = new PoolBudget();
  let finish;
  const slow = new Promise((resolve) => (finish = resolve));
  const queued = Array.from({ length: 100 }, () => pool.run(() => slow));
  now += 200;
  await t.rejects(
    pool.run(() => 1),
    { status: 503, code: 'overloaded' },
  );
  finish();
  await Promise.all(queued);
  t.equal(await pool.run(() => 1), 1);
});
