import { checkInBooking } from './booking.js';
import { Card } from './card.js';
import { Link } from './link.js';
import { checkInParty } from './party/check-in.js';
import { notice } from './screens/notice.js';

interface Settings {
  /** The `checkInUrl` of a booking or a trip. */
  src: string;
  language?: string;
  /** True on the decorator's own page, and false when embedded in a shop's. */
  isPage: boolean;
}

/** Shows the check-in inside `host`, and gives the function that removes it. */
export function mountCheckIn(host: HTMLElement, { src, language, isPage }: Settings): () => void {
  const card = new Card(host, isPage, language);
  const link = Link.parse(src);
  const watching = new AbortController();
  if (link) void (link.isTrip ? checkInParty : checkInBooking)(card, link, watching);
  else card.startFlow().show(notice('incomplete'));
  return () => {
    watching.abort();
    card.close();
  };
}
