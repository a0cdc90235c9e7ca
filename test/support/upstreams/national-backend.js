// A stand-in for a state's verifier service and business rule service, with the routes that a verifier uses.
import { createHash, generateKeyPairSync, sign } from 'node:crypto';
import { startUpstream } from './server.js';

const sha256 = (text) => createHash('sha256').update(text).digest('hex');
/** Indented, so that a client that hashes anything but the exact body fails. */
const bodyOf = (item) => JSON.stringify(item, null, 1);

/** `rules` and `valueSets` are arrays to change. Without a `key`, signing is off. */
export async function startNationalBackend(t) {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  let stream = [];
  let lastNumber = 0;

  function signed(json) {
    const body = bodyOf(json);
    const headers = { 'content-type': 'application/json' };
    if (backend.key) headers['x-signature'] = sign('sha256', Buffer.from(sha256(body)), backend.key).toString('base64');
    return { headers, body };
  }

  function nextSigner(token) {
    const next = stream.find(({ number }) => number > Number(token || 0));
    if (!next) return { status: 204 };
    const headers = { 'content-type': 'text/plain', 'x-kid': next.kid, 'x-resume-token': next.number };
    return { headers, body: next.certificate.raw.toString('base64') };
  }

  function item(items, hash) {
    const found = items.find((candidate) => sha256(bodyOf(candidate)) === hash);
    return found && signed(found);
  }

  const ruleRow = (rule) => ({
    identifier: rule.Identifier,
    version: rule.Version,
    country: rule.Country,
    hash: sha256(bodyOf(rule)),
  });
  const rulesOf = (country) => backend.rules.filter((rule) => rule.Country === country.toUpperCase());

  const backend = await startUpstream(t, ({ headers }, { pathname }) => {
    const [, route, first, second] = pathname.split('/');
    if (route === 'signercertificateStatus') return { body: stream.map(({ kid }) => kid) };
    if (route === 'signercertificateUpdate') return nextSigner(headers['x-resume-token']);
    if (route === 'publickey') return backend.key && { body: backend.publicKey };
    if (route === 'valuesets' && first) return item(backend.valueSets, first);
    if (route === 'valuesets') {
      return signed(backend.valueSets.map((set) => ({ id: set.valueSetId, hash: sha256(bodyOf(set)) })));
    }
    if (route !== 'rules') return undefined;
    if (!first) return signed(backend.rules.map(ruleRow).sort((a, b) => a.identifier.localeCompare(b.identifier)));
    if (!/^[a-z]{2}$/i.test(first)) return { status: 400 };
    return second ? item(rulesOf(first), second) : { body: rulesOf(first).map(ruleRow) };
  });

  return Object.assign(backend, {
    key: privateKey,
    publicKey: publicKey.export({ type: 'spki', format: 'der' }).toString('base64'),
    rules: [],
    valueSets: [],
    /** Numbers rise with gaps, and a signer that comes back gets a new one. */
    trust(...signers) {
      for (const { kid, certificate } of signers) {
        lastNumber += 7;
        stream.push({ kid, certificate, number: lastNumber });
      }
    },
    withdraw(...signers) {
      stream = stream.filter(({ kid }) => !signers.some((signer) => signer.kid === kid));
    },
    /** As after a new database. */
    renumber() {
      stream = stream.map((row, index) => ({ ...row, number: index + 1 }));
      lastNumber = stream.length;
    },
  });
}
