import { pickFrom } from '#ui/pick';
import type { Picked, Source } from '#ui/sources';
import type { Flow } from './card.js';

/**
 * Gets certificates, and meanwhile loads the code that sends them, which a traveller with a wallet app never needs.
 * Browsers do not fetch a module again once it has failed, so the traveller is told to reload before any consent.
 */
export async function pickWhileLoading(source: Source, flow: Flow, load: () => Promise<unknown>): Promise<Picked> {
  const loading = load().catch(() => undefined);
  const picked = await pickFrom(source, flow);
  return Array.isArray(picked) && !(await loading) ? 'noReader' : picked;
}
