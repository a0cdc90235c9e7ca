// Invented people, and their certificates.

import { type CertificateRequest, issueCertificate } from '#issuer/certificates';
import { revoke, type TestIssuer } from '#issuer/folder';
import { createSigner } from '#issuer/signer';
import type { Verdict } from '#shared/protocol/results';
import { DAY_MS } from '#shared/protocol/time';
import type { Requirement } from '../airline/offers.js';
import type { Traveller } from '../airline/orders.js';

/** A verdict, then the checks that did not pass. */
export type Expected = [Verdict, ...string[]];

export interface Sample {
  id: string;
  title: string;
  holder: Traveller;
  /** The traveller who presents it, if that is not its holder. */
  presenter?: Traveller;
  /** For each requirement that the sample is meant to be tried against. */
  expected: Partial<Record<Requirement, Expected>>;
  isInFamilyPdf?: boolean;
  /** Issued anew each time unless it is revoked, so that its dates fit however long the demo has been running. */
  issue(): string;
}

const ILKA = { givenName: 'Ilka', familyName: 'Brückenau', dateOfBirth: '1984-05-17' };
const TOMAS = { givenName: 'Tomás', familyName: 'Brückenau', dateOfBirth: '1982-11-02' };
const NELE = { givenName: 'Nele Sofie', familyName: 'Brückenau', dateOfBirth: '2009-08-23' };
const STRANGER = { givenName: 'Casimir', familyName: 'Oudewater', dateOfBirth: '1971-01-30' };
export const FAMILY: Traveller[] = [ILKA, TOMAS, NELE];

type Draft = Omit<Sample, 'issue'> & {
  proof: Pick<CertificateRequest, 'type' | 'dose'>;
  /** How long ago the dose was given, if that matters. */
  daysAgo?: number;
  fault?: 'expired' | 'revoked' | 'forged';
};

const everywhere = (...expected: Expected): Sample['expected'] => ({ covid: expected, concert: expected });
const NOT_AT_THE_CONCERT: Sample['expected'] = { covid: ['OK'], concert: ['NOK', 'HALL-0001'] };
const booster: Pick<Draft, 'holder' | 'proof'> = { holder: ILKA, proof: { type: 'v', dose: [3, 3] } };

const yellowFever = (id: string, holder: Traveller): Draft => ({
  id,
  title: 'Yellow fever',
  holder,
  proof: { type: 'yellow-fever' },
  expected: { yellowFever: ['OK'] },
  isInFamilyPdf: true,
});

const DRAFTS: Draft[] = [
  { id: 'valid', title: 'Valid, with a booster', ...booster, expected: everywhere('OK'), isInFamilyPdf: true },
  {
    id: 'two-doses',
    title: 'Two doses',
    holder: TOMAS,
    proof: { type: 'v' },
    expected: NOT_AT_THE_CONCERT,
    isInFamilyPdf: true,
  },
  {
    id: 'recovered',
    title: 'Recovered',
    holder: NELE,
    proof: { type: 'r' },
    expected: everywhere('OK'),
    isInFamilyPdf: true,
  },
  { id: 'pcr-test', title: 'Negative PCR test', holder: TOMAS, proof: { type: 'tp' }, expected: NOT_AT_THE_CONCERT },
  {
    id: 'first-dose',
    title: 'First dose only',
    holder: ILKA,
    proof: { type: 'v', dose: [1, 2] },
    expected: { covid: ['CHK', 'VR-NL-0001'], concert: ['NOK', 'VR-NL-0001', 'HALL-0001'] },
  },
  {
    id: 'expired',
    title: 'Expired',
    ...booster,
    fault: 'expired',
    expected: everywhere('NOK', 'EXPIRED', 'EXPIREDONDATE'),
  },
  { id: 'revoked', title: 'Revoked', ...booster, fault: 'revoked', expected: everywhere('NOK', 'REVOKED') },
  {
    id: 'somebody-else',
    title: "Somebody else's",
    ...booster,
    holder: STRANGER,
    presenter: ILKA,
    expected: everywhere('NOK', 'FNTNOMATCH', 'GNTNOTMATCH', 'DOBNOMATCH'),
  },
  { id: 'forged', title: 'Forged', ...booster, fault: 'forged', expected: everywhere('NOK', 'SIGNATURE') },
  yellowFever('yellow-fever', ILKA),
  yellowFever('yellow-fever-tomas', TOMAS),
  yellowFever('yellow-fever-nele', NELE),
  {
    id: 'too-recent',
    title: 'Yellow fever, too recent',
    holder: ILKA,
    proof: { type: 'yellow-fever' },
    daysAgo: 3,
    expected: { yellowFever: ['NOK', 'NOTYETVALIDONDATE'] },
  },
  {
    id: 'wrong-disease',
    title: 'Polio, not yellow fever',
    holder: ILKA,
    proof: { type: 'polio' },
    expected: { yellowFever: ['NOK', 'WRONGCERT'] },
  },
];

const dateOf = (daysAgo: number): string => new Date(Date.now() - daysAgo * DAY_MS).toISOString().slice(0, 10);

/** Also revokes the sample that is to be revoked, so call it before the service reads the issuer's revocations. */
export async function samplesOf(issuer: TestIssuer): Promise<Sample[]> {
  // The forger names the issuer's key, and signs with another.
  const forger = { ...issuer, dcc: { ...issuer.dcc, key: (await createSigner()).key } };

  async function toSample({ proof, daysAgo, fault, ...draft }: Draft): Promise<Sample> {
    const issue = () =>
      issueCertificate(
        fault === 'forged' ? forger : issuer,
        { ...draft.holder, ...proof, date: daysAgo ? dateOf(daysAgo) : undefined },
        Date.now() - (fault === 'expired' ? 400 * DAY_MS : 0),
      );
    const revoked = fault === 'revoked' ? issue() : undefined;
    if (revoked) await revoke(issuer, revoked);
    return { ...draft, issue: () => revoked ?? issue() };
  }
  return Promise.all(DRAFTS.map(toSample));
}
