import { toCountry } from '#shared/protocol/countries';

/** Two letters in one spelling (`el` is `GR`). Codes that are no country's, like `EU` or `XX`, stay what they are. */
export function countryCode(text: unknown): string | undefined {
  const code = typeof text === 'string' ? text.trim().toUpperCase() : '';
  return toCountry(code) ?? (/^[A-Z]{2}$/.test(code) ? code : undefined);
}

/** A region without its country: `nl-nh` is `NH`. */
export function regionCode(text: string | null | undefined): string | undefined {
  return (
    text
      ?.trim()
      .toUpperCase()
      .replace(/^[A-Z]{2}-/, '') || undefined
  );
}

/** A provider's rules must not be passed over because a booking spells their category in another case. */
export const categoryKey = (category: string | undefined): string | undefined => category?.trim().toLowerCase();
