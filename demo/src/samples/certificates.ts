// Invented people, and their certificates.
import { type CertificateRequest, issueCertificate } from '#issuer/certificates';
import { revoke, type TestIssuer } from '#issuer/folder';
import { createSigner } from '#issuer/signer';
import type { Verdict } from '#shared/protocol/results';
import type { Traveller } from '../airline/booking-api.js';

/** A verdict, then the checks that did not pass. */
export type Expected = [Verdict, ...string[]];

export interface Sample {
  id: string;
  title: string;
  holder: Traveller;
  /** The traveller who presents it, if that is not its holder. */
  presenter?: Traveller;
  flight: Expected;
  concert: Expected;
  /** Issued anew each time unless it is revoked, so that its dates fit however long the demo has been running. */
  issue(): string;
}

const ILKA = { givenName: 'Ilka', familyName: 'Brückenau', dateOfBirth: '1984-05-17' };
const TOMAS = { givenName: 'Tomás', familyName: 'Brückenau', dateOfBirth: '1982-11-02' };
const NELE = { givenName: 'Nele Sofie', familyName: 'Brückenau', dateOfBirth: '2009-08-23' };
const STRANGER = { givenName: 'Casimir', familyName: 'Oudewater', dateOfBirth: '1971-01-30' };
export const FAMILY: Traveller[] = [ILKA, TOMAS, NELE];

const DAY_MS = 86_400_000;

type Draft = Omit<Sample, 'issue' | 'concert'> & {
  concert?: Expected;
  proof: Pick<CertificateRequest, 'type' | 'dose'>;
  fault?: 'expired' | 'revoked' | 'forged';
};

const booster: Pick<Draft, 'holder' | 'proof'> = { holder: ILKA, proof: { type: 'v', dose: [3, 3] } };
const DRAFTS: Draft[] = [
  { id: 'valid', title: 'Valid, with a booster', ...booster, flight: ['OK'] },
  {
    id: 'two-doses',
    title: 'Two doses',
    holder: TOMAS,
    proof: { type: 'v' },
    flight: ['OK'],
    concert: ['NOK', 'HALL-0001'],
  },
  { id: 'recovered', title: 'Recovered', holder: NELE, proof: { type: 'r' }, flight: ['OK'] },
  {
    id: 'pcr-test',
    title: 'Negative PCR test',
    holder: TOMAS,
    proof: { type: 'tp' },
    flight: ['OK'],
    concert: ['NOK', 'HALL-0001'],
  },
  {
    id: 'first-dose',
    title: 'First dose only',
    holder: ILKA,
    proof: { type: 'v', dose: [1, 2] },
    flight: ['CHK', 'VR-NL-0001'],
    concert: ['NOK', 'VR-NL-0001', 'HALL-0001'],
  },
  { id: 'expired', title: 'Expired', ...booster, fault: 'expired', flight: ['NOK', 'EXPIRED', 'EXPIREDONDATE'] },
  { id: 'revoked', title: 'Revoked', ...booster, fault: 'revoked', flight: ['NOK', 'REVOKED'] },
  {
    id: 'somebody-else',
    title: "Somebody else's",
    ...booster,
    holder: STRANGER,
    presenter: ILKA,
    flight: ['NOK', 'FNTNOMATCH', 'GNTNOTMATCH', 'DOBNOMATCH'],
  },
  { id: 'forged', title: 'Forged', ...booster, fault: 'forged', flight: ['NOK', 'SIGNATURE'] },
];

/** Also revokes the sample that is to be revoked, so call it before the service reads the issuer's revocations. */
export async function samplesOf(issuer: TestIssuer): Promise<Sample[]> {
  // The forger names the issuer's key, and signs with another.
  const forger = { ...issuer, dcc: { ...issuer.dcc, key: (await createSigner()).key } };

  async function toSample({ proof, fault, ...draft }: Draft): Promise<Sample> {
    const issue = () =>
      issueCertificate(
        fault === 'forged' ? forger : issuer,
        { ...draft.holder, ...proof },
        Date.now() - (fault === 'expired' ? 400 * DAY_MS : 0),
      );
    const revoked = fault === 'revoked' ? issue() : undefined;
    if (revoked) await revoke(issuer, revoked);
    return { concert: draft.flight, ...draft, issue: () => revoked ?? issue() };
  }
  return Promise.all(DRAFTS.map(toSample));
}
