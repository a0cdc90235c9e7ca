// Whether ten times the signers, rules and open bookings cost more.
import { median, printTable, repeat, whole, withTeardown } from './figures.js';
import { startMeasured } from './setup.js';

const [OPEN_BOOKINGS, WARM_UP, ROUNDS, CHECK_INS, AT_ONCE] = [5000, 4000, 9, 600, 16];

export const run = () =>
  withTeardown(async (t) => {
    const stacks = [];
    for (const size of [1, 10]) {
      const stack = await startMeasured(t, { size });
      await repeat(OPEN_BOOKINGS * size, AT_ONCE, stack.book);
      await repeat(WARM_UP, AT_ONCE, stack.checkIn);
      stacks.push({ ...stack, service: [], decorator: [] });
    }
    // Taking turns, so that a slow spell hits both.
    for (let round = 0; round < ROUNDS; round++) {
      for (const stack of stacks) {
        const before = await stack.cpu();
        await repeat(CHECK_INS, AT_ONCE, stack.checkIn);
        for (const [role, used] of Object.entries(await stack.cpu()))
          stack[role].push((used - before[role]) / CHECK_INS);
      }
    }
    const rows = ['service', 'decorator'].map((Server) => {
      const [small, large] = stacks.map((stack) => median(stack[Server]));
      return {
        Server,
        '500 signers, 200 rules, 5,000 open bookings': `${whole(small)} µs`,
        'Ten times each': `${whole(large)} µs`,
        Change: `${((large / small - 1) * 100).toFixed(1)}%`,
      };
    });
    printTable('CPU time a check-in with more data', rows);
  });
