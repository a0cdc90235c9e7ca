// Which disease an ICVP's vaccine is against. WHO has named vaccines in three ways so far.
import { InputError } from '#shared/errors';
import { type JsonObject, objectsIn } from '#shared/json';
import { TRAVEL_DISEASES, type TravelDisease } from '#shared/protocol/accept';
import type { Vaccine } from '../credential.js';
import type { CodeLists } from '../envelope.js';

const OTHER: Vaccine = { disease: 'other' };
const unknown = (...mayBeAgainst: TravelDisease[]): Vaccine => ({ disease: 'unknown', mayBeAgainst });
const UNKNOWN = unknown(...TRAVEL_DISEASES);

/** All of WHO's prequalified ACWY products are conjugates. */
const against = (disease: TravelDisease | 'other'): Vaccine =>
  disease === 'meningococcal-acwy' ? { disease, isConjugate: true } : { disease };

/** 2024: the disease in ICD-11. Meningococcal disease names no serogroups there. */
const ICD_11 = new Map<string, Vaccine>([
  ['1D47', against('yellow-fever')],
  ['1C81', against('polio')],
  ['1C1C', unknown('meningococcal-acwy')],
]);

export function vaccineOfDisease(code: string): Vaccine {
  // A narrower code of one of the three, or one that is not written as ICD-11 has it, may still mean them.
  const isOther = /^[1-9A-W][A-Z]\d[\dA-Z](\.[\dA-Z]{1,2})?$/.test(code) && !ICD_11.has(code.slice(0, 4));
  return ICD_11.get(code) ?? (isOther ? OTHER : UNKNOWN);
}

/** 2025: the vaccine's type, cut to 24 characters, and a hash. */
const TYPED_ID = /^([A-Za-z0-9]+)Product[0-9a-f]{32}$/;
const TYPES: [RegExp, Vaccine][] = [
  [/^YellowFever$/, against('yellow-fever')],
  [/^PolioVaccine/, against('polio')],
  // The second is WHO's spelling.
  [/^(MeningococcalACYW135|MenigococcalACYWX)/, against('meningococcal-acwy')],
  // The cut hides which of these combinations hold polio.
  [/^DiphtheriaTetanusPertuss$/, unknown('polio')],
];

/** 2026: an opaque id. WHO's table of them is loaded as one value set for each of these. */
const GROUPS = [...TRAVEL_DISEASES, 'other'] as const;
const valueSetOf = (group: (typeof GROUPS)[number]): string => `icvp-products-${group}`;

export function vaccineOfProduct(id: string, valueSets: CodeLists): Vaccine {
  const type = TYPED_ID.exec(id)?.[1];
  if (type) return TYPES.find(([pattern]) => pattern.test(type))?.[1] ?? OTHER;
  const [group, another] = GROUPS.filter((candidate) => valueSets[valueSetOf(candidate)]?.includes(id));
  return group && !another ? against(group) : UNKNOWN;
}

const CONCEPT_MAP = 'PreQualProductToVaccineType';
/** How FHIR R4 and R5 say that a target is not what its source means. */
const NO_MATCH: unknown[] = ['unmatched', 'disjoint', 'not-related-to'];

/** Turns WHO's FHIR ConceptMap into value sets. Throws InputError if it is another map, or maps nothing. */
export function readProductTypes(conceptMap: JsonObject): [id: string, codes: string[]][] {
  if (![conceptMap.id, conceptMap.name, String(conceptMap.url).split('/').at(-1)].includes(CONCEPT_MAP)) {
    throw new InputError(`of FHIR's ConceptMaps, only WHO's ${CONCEPT_MAP} can be loaded`);
  }
  const products = objectsIn(conceptMap.group)
    .flatMap(({ element }) => objectsIn(element))
    .flatMap(({ code: id, noMap, target }) =>
      objectsIn(noMap ? [] : target).flatMap(({ code: type, relationship, equivalence }) =>
        typeof id === 'string' && typeof type === 'string' && !NO_MATCH.includes(relationship ?? equivalence)
          ? { id, group: groupOfType(type) }
          : [],
      ),
    );
  if (!products.length) throw new InputError(`${CONCEPT_MAP} maps no product`);
  return GROUPS.map((group) => [
    valueSetOf(group),
    products.filter((each) => each.group === group).map(({ id }) => id),
  ]);
}

function groupOfType(type: string): (typeof GROUPS)[number] {
  if (type === 'YF') return 'yellow-fever';
  if (/[OI]PV/.test(type)) return 'polio';
  return type === 'MenACYW135' || type === 'MenACYWX' ? 'meningococcal-acwy' : 'other';
}
