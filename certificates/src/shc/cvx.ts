// Which disease a vaccine is against, by its CVX code: the numbers of the US Centers for Disease Control.
import { TRAVEL_DISEASES } from '#shared/protocol/accept';
import type { Vaccine } from '../credential.js';

export const CVX = 'http://hl7.org/fhir/sid/cvx';

export const UNKNOWN_VACCINE: Vaccine = { disease: 'unknown', mayBeAgainst: ['covid-19', ...TRAVEL_DISEASES] };

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** The table of September 2022, and the COVID-19 codes that followed it. A later row overrides an earlier one. */
const ROWS: [codes: number[], Vaccine][] = [
  [[...range(1, 123), ...range(125, 198), ...range(200, 208), ...range(210, 229), 801, 998], { disease: 'other' }],
  [[37, 183, 184], { disease: 'yellow-fever' }],
  [[2, 10, 89, 110, 120, 130, 132, 146, 170, 178, 179, 182, 195], { disease: 'polio' }],
  [[114, 136, 147, 203], { disease: 'meningococcal-acwy', isConjugate: true }],
  [[32, 108], { disease: 'meningococcal-acwy' }],
  // Meningococcal, of unknown serogroups.
  [[167], UNKNOWN_VACCINE],
  [
    [207, 208, ...range(210, 213), ...range(217, 219), 221, ...range(225, 230), ...range(300, 302), ...range(500, 520)],
    { disease: 'covid-19' },
  ],
];

const VACCINES = new Map(ROWS.flatMap(([codes, vaccine]) => codes.map((code) => [code, vaccine])));

/** Codes are numbers, so `02` is `2`. */
export const vaccineOfCvx = (code: string): Vaccine =>
  (/^\d+$/.test(code) && VACCINES.get(Number(code))) || UNKNOWN_VACCINE;
