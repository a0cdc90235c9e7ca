// Checks in with each kind of sample as a single booking, as airline and as wallet, and shows what each of them saw.
import { isDeepStrictEqual } from 'node:util';
import type { Client } from 'dcc-validation/client';
import { decodeJwt } from 'jose';
import type { CheckResult, ResultClaims } from '#shared/protocol/results';
import { checkIn } from '#wallet/index';
import {
  CONCERT,
  categoriesOf,
  journeyOf,
  type Offer,
  REQUIREMENTS,
  TO_ACCRA,
  TO_AMSTERDAM,
} from '../airline/offers.js';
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
export async function tour(client: Client, samples: Sample[], print: Print): Promise<boolean> {
  print('\nOne check-in, step by step\n');
  const checkIns: CheckIn[] = [];
  // Samples with the same title differ only in their holder.
  const distinct = samples.filter(({ title }, at) => samples.findIndex((other) => other.title === title) === at);
  for (const sample of distinct) {
    const offer = sample.expected.covid ? TO_AMSTERDAM : TO_ACCRA;
    checkIns.push(await checkInWith(client, offer, sample, checkIns.length ? undefined : print));
  }
  // One sample that passes for the flight is also tried at the concert, where the venue's own rule refuses it.
  const refused = samples.find(({ expected }) => expected.covid?.[0] === 'OK' && expected.concert?.[0] === 'NOK');
  if (refused) checkIns.push(await checkInWith(client, CONCERT, refused));

  const rows = checkIns.map(({ title, wallet, airline }) => [[title], linesOf(wallet), linesOf(airline)]);
  print(`\n${table(['Certificate', 'The wallet saw', 'The airline saw'], rows)}\n`);

  const unexpected = checkIns.filter((each) => !isAsExpected(each));
  for (const { title, expected } of unexpected) print(`UNEXPECTED: "${title}" should give ${expected.join(' ')}.`);
  if (!unexpected.length) print(`All ${checkIns.length} verdicts are as expected, and the airline was told no reason.`);
  return !unexpected.length;
}

async function checkInWith(client: Client, offer: Offer, sample: Sample, print?: Print): Promise<CheckIn> {
  const say = (number: number, who: string, what: string) => print?.(step(number, who, what));
  const traveller = sample.presenter ?? sample.holder;

  const [leg] = offer.legs;
  const booking = await client.bookings.create({
    traveller,
    trip: journeyOf(leg, new Date()),
    accept: REQUIREMENTS[leg.requires].accept,
    categories: categoriesOf(offer),
    label: offer.code,
  });
  const name = `${traveller.givenName} ${traveller.familyName}`;
  say(1, 'Airline', `books ${name} on ${offer.code}, ${offer.title}, and gets a QR code from its decorator.`);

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

  const { status, resultToken } = await client.bookings.get(booking.subject);
  const airline = { result: status, reasons: resultToken ? decodeJwt<ResultClaims>(resultToken).results : [] };
  say(6, 'Airline', `asks its decorator, and gets ${status} with a signed confirmation.`);

  const title = offer.venue ? `${sample.title}, at a concert` : sample.title;
  return { title, expected: sample.expected[leg.requires] as Expected, wallet, airline };
}

const linesOf = ({ result, reasons }: Outcome): string[] => [
  result,
  ...reasons.map(({ identifier, details }) => `${identifier}: ${details}`),
];

const isAsExpected = ({ expected: [verdict, ...checks], wallet, airline }: CheckIn): boolean =>
  wallet.result === verdict &&
  isDeepStrictEqual(new Set(wallet.reasons.map(({ identifier }) => identifier)), new Set(checks)) &&
  isDeepStrictEqual(airline, { result: verdict, reasons: [] });
