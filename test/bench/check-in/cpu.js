// Each server's CPU time a check-in, against its floor.
import { startRedis } from '../../support/redis.js';
import { median, printTable, repeat, whole, withTeardown } from './figures.js';
import { sampleFloor } from './floors.js';
import { SCHEMES, startMeasured } from './setup.js';

const [WARM_UP, ROUNDS, CHECK_INS, AT_ONCE] = [4000, 5, 1000, 16];

async function measure({ checkIn, cpu }, name, documents) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const floors = { service: [], decorator: [] };
    const before = await cpu();
    await repeat(CHECK_INS, AT_ONCE, async (number) => {
      await checkIn(number, { scheme: SCHEMES[name], documents });
      // During the load, so that both figures see the same busy machine.
      if (number % 5) return;
      floors.service.push(sampleFloor(name));
      floors.decorator.push(sampleFloor('decorator'));
    });
    const after = await cpu();
    const of = (role) => ({ used: (after[role] - before[role]) / CHECK_INS, floor: median(floors[role]) });
    rounds.push({ service: of('service'), decorator: of('decorator') });
  }
  return (role) => {
    const [used, floor] = ['used', 'floor'].map((figure) => median(rounds.map((round) => round[role][figure])));
    return `${whole(used)} / ${whole(floor)} µs = ${(used / floor).toFixed(2)}`;
  };
}

export async function run() {
  const rows = [];
  for (const store of ['memory', 'Redis']) {
    await withTeardown(async (t) => {
      const stack = await startMeasured(t, { store: store === 'Redis' ? (await startRedis(t)).url : store });
      await repeat(WARM_UP, AT_ONCE, (number) => stack.checkIn(number, { documents: number % 4 === 0 }));
      for (const [name, documents] of [['ECDH'], ['RSA'], ['ECDH', true]]) {
        const figures = await measure(stack, name, documents);
        const Case = `${name}, ${store}${documents ? ', with identity documents' : ''}`;
        rows.push({ Case, 'Service / floor': figures('service'), 'Decorator / floor': figures('decorator') });
      }
    });
  }
  printTable('CPU time a check-in', rows);
}
