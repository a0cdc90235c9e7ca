// Checks in with every sample, as airline and as wallet, and shows what each of them saw.
import { isDeepStrictEqual } from 'node:util';
import { decodeJwt } from 'jose';
import type { CheckResult, ResultClaims } from '#shared/protocol/results';
import { checkIn } from '#wallet/index';
import type { BookingApi } from '../airline/booking-api.js';
import { CONCERT, conditionsOf, FLIGHTS, type Offer, titleOf } from '../airline/offers.js';
import type { Expected, Sample } from '../samples/certificates.js';
import { type Print, step, table } from './terminal.js';

interface Outcome {
  result: string;
  reasons: CheckResult[];
}

interface CheckIn {
  title: string;
  expected: Expected;
  wallet: Outcome;
  airline: Outcome;
}

/** Gives whether everything was as expected. */
export async function tour(api: BookingApi, samples: Sample[], print: Print): Promise<boolean> {
  print('\nOne check-in, step by step\n');
  const checkIns: CheckIn[] = [];
  for (const sample of samples)
    checkIns.push(await checkInWith(api, FLIGHTS[0], sample, checkIns.length ? undefined : print));
  // One sample that passes for the flight is also tried at the concert, where the venue's own rule refuses it.
  const refused = samples.find(({ flight, concert }) => flight[0] === 'OK' && concert[0] !== 'OK');
  if (refused) checkIns.push(await checkInWith(api, CONCERT, refused));

  const rows = checkIns.map(({ title, wallet, airline }) => [[title], linesOf(wallet), linesOf(airline)]);
  print(`\n${table(['Certificate', 'The wallet saw', 'The airline saw'], rows)}\n`);

  const unexpected = checkIns.filter((each) => !isAsExpected(each));
  for (const { title, expected } of unexpected) print(`UNEXPECTED: "${title}" should give ${expected.join(' ')}.`);
  if (!unexpected.length) print(`All ${checkIns.length} verdicts are as expected, and the airline was told no reason.`);
  return !unexpected.length;
}

async function checkInWith(api: BookingApi, offer: Offer, sample: Sample, print?: Print): Promise<CheckIn> {
  const say = (number: number, who: string, what: string) => print?.(step(number, who, what));
  const traveller = sample.presenter ?? sample.holder;

  const booking = await api.book({ traveller, ...conditionsOf(offer, new Date()), label: offer.code });
  const name = `${traveller.givenName} ${traveller.familyName}`;
  say(1, 'Airline', `books ${name} on ${offer.code}, ${titleOf(offer)}, and gets a QR code from its decorator.`);

  const outcome = await checkIn(JSON.stringify(booking.qr), {
    certificates: [sample.issue()],
    agreeToStart({ provider, consent }) {
      say(2, 'Wallet', `scans it. ${provider} asks: "${consent}" The traveller agrees.`);
      return true;
    },
    agreeToSend({ service, conditions: { fnt, gnt, dob, cod, coa }, certificates: [best] }) {
      say(3, 'Decorator', `signs an access token for ${fnt}<<${gnt}, born ${dob}, from ${cod} to ${coa}.`);
      say(4, 'Wallet', `asks again, then sends the certificate, encrypted, to "${service.name}".`);
      return best;
    },
  });
  const wallet = { result: outcome.result, reasons: 'results' in outcome ? outcome.results : [] };
  say(5, 'Service', `checks it in memory, keeps none of it, and signs the verdict: ${wallet.result}.`);

  const { status, resultToken } = await api.statusOf(booking);
  const airline = { result: status, reasons: resultToken ? decodeJwt<ResultClaims>(resultToken).results : [] };
  say(6, 'Airline', `asks its decorator, and gets ${status} with a signed confirmation.`);

  const title = offer.kind === 'flight' ? sample.title : `${sample.title}, at a concert`;
  return { title, expected: sample[offer.kind], wallet, airline };
}

const linesOf = ({ result, reasons }: Outcome): string[] => [
  result,
  ...reasons.map(({ identifier, details }) => `${identifier}: ${details}`),
];

const isAsExpected = ({ expected: [verdict, ...checks], wallet, airline }: CheckIn): boolean =>
  wallet.result === verdict &&
  isDeepStrictEqual(new Set(wallet.reasons.map(({ identifier }) => identifier)), new Set(checks)) &&
  isDeepStrictEqual(airline, { result: verdict, reasons: [] });
