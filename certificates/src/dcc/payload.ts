// The EU certificate's payload, under the member names of Implementing Decision (EU) 2021/1073, Annex V.

interface CommonEntry {
  /** Disease. */
  tg: string;
  /** Country of the vaccination or test. */
  co: string;
  /** Issuer. */
  is: string;
  /** The certificate's unique identifier. */
  ci: string;
}

export interface Vaccination extends CommonEntry {
  /** Kind of vaccine, product and manufacturer. */
  vp: string;
  mp: string;
  ma: string;
  /** Dose `dn` of a series of `sd`. A booster can be 2 of 1. */
  dn: number;
  sd: number;
  /** Day of the dose. */
  dt: string;
}

export interface Test extends CommonEntry {
  /** Kind of test. */
  tt: string;
  /** Time of sampling. */
  sc: string;
  /** Result. */
  tr: string;
}

export interface Recovery extends CommonEntry {
  /** Day of the first positive test. */
  fr: string;
  /** First and last day of validity. */
  df: string;
  du: string;
}

/** Holds exactly one of `v`, `t` and `r`. Members that are not listed are kept, unchecked. */
export interface Payload {
  ver: string;
  /** Family and given names in their own spelling, and (`fnt`, `gnt`) as in a passport's machine-readable zone. */
  nam: { fn?: string; fnt?: string; gn?: string; gnt?: string };
  /** May be partial or empty. */
  dob: string;
  v?: [Vaccination];
  t?: [Test];
  r?: [Recovery];
}

export const ENTRY_TYPES = ['v', 't', 'r'] as const;
export type EntryType = (typeof ENTRY_TYPES)[number];

export const TestType = { nucleicAcid: 'LP6464-4', antigen: 'LP217198-3' } as const;
