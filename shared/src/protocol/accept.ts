// The values of a booking's `accept`, and of the access token's `vc.type`.

/** Vaccination, recovery, any test, PCR test and rapid antigen test. All of them mean COVID-19 only. */
const COVID_TYPES = ['v', 'r', 't', 'tp', 'tr'] as const;

/** The other diseases against which a booking can ask for a vaccination. */
export const TRAVEL_DISEASES = ['yellow-fever', 'polio', 'meningococcal-acwy'] as const;
export type TravelDisease = (typeof TRAVEL_DISEASES)[number];

export const ACCEPT_VALUES = [...COVID_TYPES, ...TRAVEL_DISEASES] as const;
export type AcceptValue = (typeof ACCEPT_VALUES)[number];

/** What is accepted where nothing is named. */
export const DEFAULT_ACCEPT: readonly AcceptValue[] = ['v', 'r', 't'];

export const isCovidType = (value: string): boolean => COVID_TYPES.some((type) => type === value);

export const isTravelDisease = (value: unknown): value is TravelDisease =>
  TRAVEL_DISEASES.includes(value as TravelDisease);

/** Each value once, in lower case. Undefined if one is unknown, or if there is none: on the wire that means the default. */
export function parseAccept(values: readonly string[]): AcceptValue[] | undefined {
  const accept = [...new Set(values.map((value) => value.trim().toLowerCase() as AcceptValue))];
  return accept.length && accept.every((value) => ACCEPT_VALUES.includes(value)) ? accept : undefined;
}
