// A trip's check-in, from its link until it is cleared, whether certificates come from here or from wallet apps.
import type { Party, PartyStatus } from '#shared/protocol/party';
import type { Picked } from '#ui/sources';
import type { Card, Flow } from '../card.js';
import type { EndReason, Link } from '../link.js';
import { pickWhileLoading } from '../pick.js';
import { busy, notice } from '../screens/notice.js';
import { type Action, type Note, overview, walletScreen } from './overview.js';
import { Trip } from './trip.js';

const RETRY_MS = 30_000;

const loadUpload = (): Promise<typeof import('./upload.js')> => import('./upload.js');

export async function checkInParty(card: Card, link: Link, watching: AbortController): Promise<void> {
  const { signal } = watching;
  const read = (): Promise<Party | EndReason | undefined> => link.get<Party>('check-in/trip').catch(() => undefined);
  const end = (why: EndReason): void => {
    watching.abort();
    card.startFlow().show(notice(why));
    if (why === 'closed') card.report('dcc-cancelled');
  };

  const flow = card.startFlow();
  flow.show(busy('loading'));
  const party = await read();
  if (signal.aborted) return;
  if (!party) {
    await flow.ask<void>((retry) => notice('unavailable', retry));
    return checkInParty(card, link, watching);
  }
  if (typeof party === 'string') return end(party);

  const trip = new Trip(party);
  card.setOrder(party);
  reportChanges(card, trip, signal);
  void takeCertificates(card, flow, trip);

  const onStatus = async (status: PartyStatus | EndReason): Promise<void> => {
    if (typeof status === 'object' && trip.update(status)) return;
    const latest = typeof status === 'string' ? status : await read();
    if (signal.aborted) return;
    if (!latest) setTimeout(() => signal.aborted || onStatus(status), RETRY_MS);
    else if (typeof latest === 'object') trip.replace(latest);
    else end(latest);
  };
  await link.watch<PartyStatus>('check-in/trip/status', signal, onStatus);
}

/** Only what the decorator has confirmed is reported, so the shop's server finds the same when it asks. */
function reportChanges(card: Card, trip: Trip, signal: AbortSignal): void {
  const reported = new Set<string>();
  let wasCleared = false;
  trip.follow(signal, () => {
    const { checks, cleared } = trip.party;
    for (const { id: check, traveller, leg, status: result, confirmation } of checks) {
      if (!confirmation || reported.has(confirmation)) continue;
      reported.add(confirmation);
      card.report('dcc-verdict', { result, confirmation, check, traveller, leg });
    }
    if (cleared && !wasCleared) card.report('dcc-cleared');
    wasCleared = cleared;
  });
}

/** The overview is where the traveller starts, and where each upload ends. */
async function takeCertificates(card: Card, flow: Flow, trip: Trip): Promise<never> {
  let certificates: string[] = [];
  let note: Note;
  for (;;) {
    const action: Action = await flow.ask<Action>((answer) => overview(trip, note, answer));
    note = undefined;
    if (typeof action === 'object' && 'qr' in action) {
      await flow.ask<void>((back) => walletScreen(trip, action, back));
      continue;
    }
    const picked: Picked = action === 'retry' ? certificates : await pickWhileLoading(action, flow, loadUpload);
    if (Array.isArray(picked)) {
      certificates = picked;
      note = await (await loadUpload()).upload(card, flow, trip, picked);
    } else note = picked && { problem: picked };
  }
}
