import { hash } from 'node:crypto';
import { coversType, type EntryType, entryOf, typeOf } from '#certificates/dcc/payload';
import { type Check, okIf } from './check.js';

const DETECTED = '260373001';

/** Which value set each coded member draws from. */
const COMMON_SETS = { tg: 'disease-agent-targeted', co: 'country-2-codes' };
const VALUE_SETS: Record<EntryType, Record<string, string>> = {
  v: {
    ...COMMON_SETS,
    vp: 'sct-vaccines-covid-19',
    mp: 'vaccines-covid-19-names',
    ma: 'vaccines-covid-19-auth-holders',
  },
  t: {
    ...COMMON_SETS,
    tt: 'covid-19-lab-test-type',
    tr: 'covid-19-lab-result',
    ma: 'covid-19-lab-test-manufacturer-and-name',
  },
  r: COMMON_SETS,
};

export const hashMatches: Check = ({ text, conditions }) =>
  okIf(conditions.hash?.toLowerCase() === hash('sha256', text));

export const codesAreKnown: Check = ({ payload, snapshot }) => {
  const entry = new Map(Object.entries(entryOf(payload)));
  const isKnown = ([member, id]: [string, string]) =>
    !entry.has(member) || (snapshot.valueSets[id]?.includes(entry.get(member)) ?? true);
  return okIf(Object.entries(VALUE_SETS[typeOf(payload)]).every(isKnown));
};

export const typeIsAccepted: Check = ({ payload, conditions }) => okIf(coversType(conditions.type ?? [], payload));

export const signerMaySignType: Check = ({ payload, signer }) =>
  okIf(signer?.usages?.includes(typeOf(payload)) ?? true);

export const testIsNotPositive: Check = ({ payload: { t } }) => t && okIf(t[0].tr !== DETECTED);
