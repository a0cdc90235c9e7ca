// One round with the party's certificates: give each to its holder, ask both consents once, send every check.
import { peekCredential } from '#certificates/formats';
import { compareHolder } from '#certificates/names/holder';
import { type Attempt, connect } from '#wallet/attempt';
import { offer } from '#wallet/certificates';
import { groupByHolder, type HolderGroup } from '#wallet/holders';
import { createClient } from '#wallet/http';
import type { ValidationService } from '#wallet/options';
import { Provider } from '#wallet/provider';
import type { Card, Flow } from '../card.js';
import { loadExplain } from '../reasons.js';
import { serviceChoice } from '../screens/consents.js';
import { busy, noticeOf } from '../screens/notice.js';
import { type Assignment, type Consent, consentToSendAll, consentToStartAll, type Sending } from './consents.js';
import type { Note } from './overview.js';
import type { OpenCheck, Traveller, Trip } from './trip.js';

/** The status stream and these stay within a browser's six connections to a host. */
const PARALLEL_REQUESTS = 3;

const client = createClient((url, init) => fetch(url, init), undefined);

/** Gives what the overview is to say besides the checks' own outcomes, which are recorded in `trip`. */
export async function upload(card: Card, flow: Flow, trip: Trip, certificates: string[]): Promise<Note> {
  const assignments = groupByHolder(certificates).map((group) => ({ group, traveller: holderOf(group, trip) }));
  const [first] = trip.openChecks;
  if (!first) return undefined;
  const consent = await flow.ask<Consent>((answer) => consentToStartAll(trip, first.qr, assignments, answer));
  const checks = trip.openChecks.filter((check) => textsFor(check, assignments).length > 0);
  if (consent === 'back') return undefined;

  try {
    flow.show(busy(consent === 'agree' ? 'connecting' : 'cancelling', 1));
    const provider = await Provider.discover(client, first.qr);
    const decline = async (): Promise<Note> => {
      flow.show(busy('cancelling', 1));
      await inParallel(checks, ({ qr }) => provider.cancel(qr));
      return { notice: 'cancelled' };
    };
    if (consent === 'decline') return await decline();

    const services = await provider.services(undefined);
    const chosen =
      services.length > 1
        ? await flow.ask<ValidationService | undefined>((answer) => serviceChoice(services, answer))
        : services[0];
    const service = services.find((each) => each === chosen);
    if (!service) return await decline();

    flow.show(busy('connecting', 1));
    const begin = await connect(client, provider, service);
    const language = card.otherLanguage;
    const sendings = await beginAll(trip, checks, assignments, ({ qr }) => begin({ qr, language }));
    if (!sendings.length) return undefined;

    const second = await flow.ask<Consent>((answer) => consentToSendAll(trip, service, sendings, answer));
    if (second !== 'agree') return second === 'back' ? undefined : await decline();
    flow.show(busy('checking', 2));
    await sendAll(trip, sendings);
    return undefined;
  } catch (error) {
    return { notice: consent === 'decline' ? 'notCancelled' : noticeOf(error) };
  }
}

/** The traveller whose booking fits best. If two fit equally well, as twins may, the user must choose. */
function holderOf({ certificates }: HolderGroup, trip: Trip): Traveller | undefined {
  const holders = certificates.flatMap(({ text }) => peekCredential(text)?.holder ?? []);
  const fits = trip.party.travellers.flatMap((traveller) => {
    const [check] = trip.openChecksOf(traveller);
    const verdicts = holders.flatMap((holder) => (check ? Object.values(compareHolder(check.conditions, holder)) : []));
    const doubts = verdicts.filter((verdict) => verdict === 'CHK').length;
    return verdicts.includes('NOK') || doubts === verdicts.length ? [] : { traveller, doubts };
  });
  const [best, next] = fits.sort((a, b) => a.doubts - b.doubts);
  return best?.doubts === next?.doubts ? undefined : best?.traveller;
}

const textsFor = ({ traveller: id }: OpenCheck, assignments: Assignment[]): string[] =>
  assignments.flatMap(({ group, traveller }) =>
    traveller?.id === id ? group.certificates.map(({ text }) => text) : [],
  );

/** The second consent shows the conditions that the provider has signed, so every access token comes before it. */
async function beginAll(
  trip: Trip,
  checks: OpenCheck[],
  assignments: Assignment[],
  begin: (check: OpenCheck) => Promise<Attempt>,
): Promise<Sending[]> {
  const sendings = new Map<OpenCheck, Sending>();
  await inParallel(checks, async (check) => {
    try {
      const attempt = await begin(check);
      const offered = offer(textsFor(check, assignments), attempt.mode, attempt.conditions);
      // A certificate that the check does not accept would disclose health data for nothing.
      const chosen = offered.find(({ warnings }) => !warnings.includes('WRONG_TYPE'));
      sendings.set(check, { check, attempt, offered, chosen });
    } catch (error) {
      trip.record(check, noticeOf(error));
    }
  });
  return checks.flatMap((check) => sendings.get(check) ?? []);
}

async function sendAll(trip: Trip, sendings: Sending[]): Promise<void> {
  await inParallel(sendings, async ({ check, attempt: { send, mode, conditions }, chosen }) => {
    if (!chosen) return;
    try {
      const [judgement, explain] = await Promise.all([send(chosen.text), loadExplain(conditions.lang)]);
      trip.record(check, { ...judgement, mode, explain });
    } catch (error) {
      trip.record(check, noticeOf(error));
    }
  });
}

async function inParallel<Item>(items: Item[], handle: (item: Item) => Promise<void>): Promise<void> {
  const queue = items.values();
  const work = async (): Promise<void> => {
    for (const item of queue) await handle(item);
  };
  await Promise.all(Array.from({ length: PARALLEL_REQUESTS }, work));
}
