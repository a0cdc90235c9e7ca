// Check-ins that keep coming while something breaks, and what must be true of them afterwards.
import { setTimeout as sleep } from 'node:timers/promises';
import { issue, vaccination } from '../support/certificates.js';
import { until } from '../support/command.js';
import { begin, claimsOf, seal, send } from '../support/protocol.js';

const TRAVELLERS = 4;
const MAX_CHECK_INS = 2000;

/** Every other traveller has a first dose only. Each token is sent to all of `services` at once. */
export function startLoad(stack, { services = [stack.V], decorators = [stack.D], scheme } = {}) {
  const kinds = [
    { expected: 'OK', text: issue(stack.issuer, vaccination()).text },
    { expected: 'CHK', text: issue(stack.issuer, vaccination({ dn: 1 })).text },
  ];
  const [checkIns, errors] = [[], []];
  let [begun, stopped] = [0, false];

  async function checkIn(number) {
    const { expected, text } = kinds[number % 2];
    const D = decorators[(number >> 1) % decorators.length];
    const booking = await stack.book({}, D);
    const attempt = await begin(booking, { D });
    const body = await seal(attempt, text, { scheme: scheme?.(number) });
    const answers = await Promise.allSettled(
      services.map(async (V) => {
        const response = await send(attempt, body, V);
        return { status: response.status, text: await response.text() };
      }),
    );
    const seen = answers.filter(({ value }) => value?.status === 200).map(({ value }) => claimsOf(value.text).result);
    checkIns.push({ booking, expected, seen, statuses: answers.map(({ value }) => value?.status) });
  }

  async function keepComing() {
    while (!stopped && begun < MAX_CHECK_INS) {
      await checkIn(begun++).catch((error) => errors.push(error.message) && sleep(50));
      await sleep(20);
    }
  }
  const running = Promise.all(Array.from({ length: TRAVELLERS }, keepComing));
  const answered = () => checkIns.filter(({ seen }) => seen.length);

  return {
    errors,
    checkIns,
    answered,
    /** Waits until wallets have seen this many further verdicts. */
    more(count) {
      const goal = answered().length + count;
      return until(`${count} more verdicts`, () => answered().length >= goal);
    },
    stop() {
      stopped = true;
      return running;
    },
  };
}

export async function assertNothingLost(t, stack, { checkIns }, D) {
  const wrong = { twice: [], lost: [], false: [], crashed: [] };
  for (const { booking, expected, seen, statuses } of checkIns) {
    const status = await until('a status', async () => {
      const answer = await stack.statusOf(booking, D);
      return answer.status !== 503 && answer.status;
    });
    if (seen.length > 1) wrong.twice.push(booking.subject);
    if (seen.length && status !== seen[0]) wrong.lost.push(`${seen[0]} became ${status}`);
    if ([...seen, status].some((verdict) => verdict !== expected && verdict !== 'waiting')) wrong.false.push(status);
    if (statuses.includes(500)) wrong.crashed.push(booking.subject);
  }
  t.strictSame(wrong, { twice: [], lost: [], false: [], crashed: [] }, `${checkIns.length} check-ins`);
}
