import type { RevocationManifest } from '../revocation/manifest.js';
import { sumOf } from '../revocation/manifest.js';
import type { Copy } from './copy.js';
import type { DataType } from './source.js';

const entriesIn = ({ segments, service }: RevocationManifest): number =>
  sumOf(segments, ({ live }) => live) + sumOf(service?.signers ?? [], ({ entries }) => entries);

const rules = { noun: 'rule', count: (copy: Copy) => copy.rules?.length };
const HOLDINGS: Record<DataType, { noun: string; count(copy: Copy): number | undefined }> = {
  trust: { noun: 'signer', count: (copy) => copy.signers?.length },
  rules,
  providerRules: rules,
  valueSets: { noun: 'value set', count: (copy) => Object.keys(copy.valueSets ?? {}).length },
  revocations: {
    noun: 'revocation',
    count: (copy) => copy.revocations && entriesIn(copy.revocations),
  },
};

export const countOf = (dataType: DataType, copy: Copy): number => HOLDINGS[dataType].count(copy) ?? 0;

/** Such as `544 signers`. */
export function summaryOf(dataType: DataType, copy: Copy): string {
  const count = countOf(dataType, copy);
  return `${count.toLocaleString('en')} ${HOLDINGS[dataType].noun}${count === 1 ? '' : 's'}`;
}
