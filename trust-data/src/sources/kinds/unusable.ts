// A rule or batch that cannot be used puts the verdicts of its own country in doubt, and no others.

import { countryCode } from '#judging/rules/codes';
import type { IncompleteData } from '#judging/snapshot';
import { isObject, type JsonObject } from '#shared/json';
import { parseJson } from '#shared/parse-json';
import { readExpiry } from '../../revocation/batch.js';
import type { Copy } from '../copy.js';

/** What an unusable item says of itself, whoever signed it. It only tells which verdicts are in doubt. */
export function claimsOf(readContent: () => Uint8Array): JsonObject {
  try {
    const json = parseJson(readContent());
    return isObject(json) ? json : {};
  } catch {
    return {};
  }
}

/** An item whose end has passed affects no verdict. One whose end cannot be read may still apply. */
export function hasPassed(end: unknown): boolean {
  try {
    return readExpiry(end) < Date.now() / 1000;
  } catch {
    return false;
  }
}

export const incompleteOf = (data: IncompleteData['data'], country: string): IncompleteData => ({
  data,
  country: countryCode(country) ?? country,
});

/** The country's other rules alone would pass travellers whom this one is there to stop. */
export function withoutRule(country: string, { Type: type, ValidTo: end }: JsonObject, cause: string): Copy {
  if (hasPassed(end)) return { refused: [`${cause} (it has ended, and is left out)`] };
  const incomplete: IncompleteData[] = [];
  if (type !== 'Invalidation') incomplete.push(incompleteOf('acceptanceRules', country));
  if (type !== 'Acceptance') incomplete.push(incompleteOf('invalidationRules', country));
  return { refused: [cause], incomplete };
}
