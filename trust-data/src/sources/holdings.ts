import type { RevocationManifest } from '../revocation/manifest.js';
import { sumOf } from '../revocation/sum.js';
import type { Copy } from './copy.js';
import type { Role } from './resolve.js';

const entriesIn = ({ segments, service }: RevocationManifest): number =>
  sumOf(segments, ({ live }) => live) + sumOf(service?.signers ?? [], ({ entries }) => entries);

const rules = { noun: 'rule', count: (copy: Copy) => copy.rules?.length };
const HOLDINGS: Record<Role, { noun: string; count(copy: Copy): number | undefined }> = {
  trust: { noun: 'signer', count: (copy) => copy.signers?.length },
  rules,
  providerRules: rules,
  valueSets: { noun: 'value set', count: (copy) => Object.keys(copy.valueSets ?? {}).length },
  revocations: {
    noun: 'revocation',
    count: (copy) => copy.revocations && entriesIn(copy.revocations),
  },
};

export const countOf = (role: Role, copy: Copy): number => HOLDINGS[role].count(copy) ?? 0;

/** Such as `544 signers`. */
export function holdingsOf(role: Role, copy: Copy): string {
  const count = countOf(role, copy);
  return `${count.toLocaleString('en')} ${HOLDINGS[role].noun}${count === 1 ? '' : 's'}`;
}
