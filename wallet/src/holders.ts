// What certificates say and whose they are, read on the device. No signature is checked.
import type { Holder, Name } from '#certificates/credential';
import { type Description, describe } from '#certificates/description';
import { peekCredential } from '#certificates/formats';
import { compareHolder } from '#certificates/names/holder';
import { toPassportForm } from '#certificates/names/passport-form';

/** One person's certificates. A text that cannot be read stands alone, without a name and a description. */
export interface HolderGroup {
  name: string;
  dateOfBirth: string;
  certificates: { text: string; description?: Description }[];
}

/**
 * A certificate's format, holder, proofs and expiry, or `undefined` if it cannot be read.
 *
 * @example
 * describeCertificate('HC1:…'); // { format: 'dcc', name, dateOfBirth, proofs: [{ type: 'v', date }], expiresAt }
 */
export function describeCertificate(text: string): Description | undefined {
  const credential = peekCredential(text.trim());
  return credential && describe(credential);
}

/**
 * Groups certificates by person, in the order given. Where it is in doubt whether two holders are one, they stay apart.
 *
 * @example
 * for (const { name, certificates } of groupByHolder(texts)) console.log(name, certificates.length);
 */
export function groupByHolder(texts: readonly string[]): HolderGroup[] {
  const groups: { holders: Holder[]; group: HolderGroup }[] = [];
  for (const text of texts) {
    const credential = peekCredential(text.trim());
    if (!credential) {
      groups.push({ holders: [], group: { name: '', dateOfBirth: '', certificates: [{ text }] } });
      continue;
    }
    const { holder } = credential;
    const description = describe(credential);
    // Every member must match, or a certificate for Anna would join Anna Maria to her twin Anna Sophie.
    let found = groups.find(({ holders }) => holders.length && holders.every((other) => isSamePerson(holder, other)));
    if (!found) {
      found = {
        holders: [],
        group: { name: description.name, dateOfBirth: description.dateOfBirth, certificates: [] },
      };
      groups.push(found);
    }
    found.holders.push(holder);
    found.group.certificates.push({ text, description });
  }
  return groups.map(({ group }) => group);
}

const isSamePerson = (a: Holder, b: Holder): boolean =>
  JSON.stringify(a) === JSON.stringify(b) || passesAs(a, b) || passesAs(b, a);

/** Whether `holder` would pass a check that was booked in the name of `booked`. */
function passesAs(holder: Holder, booked: Holder): boolean {
  // A name in one piece is booked with its first word as the given name. The comparison tries the other orders.
  const [first = '', ...others] = toPassportForm(booked.fullName ?? '')?.split('<') ?? [];
  const [gnt, fnt] = first ? [first, others.join('<')] : [booked.givenName, booked.familyName].map(passportFormOf);
  const verdicts = compareHolder({ fnt, gnt, dob: booked.birthDate }, holder);
  return Object.values(verdicts).every((verdict) => verdict === 'OK');
}

const passportFormOf = ({ standardised, native = '' }: Name): string => standardised || toPassportForm(native) || '';
