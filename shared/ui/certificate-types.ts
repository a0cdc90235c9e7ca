import { isCovidType } from '#shared/protocol/accept';
import { nameTypes } from '#wallet/conditions';
import type { CommonTexts } from './texts/en.js';

/** Names COVID-19 once for all its types: `Vaccination / Test (COVID-19), Polio`. An unknown type is shown as its code. */
export function typeNames({ types }: CommonTexts, codes: readonly string[]): string {
  const covid = codes.filter(isCovidType).map((code) => nameTypes([code], types));
  const others = codes.filter((code) => !isCovidType(code));
  return [covid.length && `${covid.join(' / ')} (COVID-19)`, nameTypes(others, types)].filter(Boolean).join(', ');
}
