import { createHash } from 'node:crypto';
import t from 'tap';
import { createIssuer, DAY, iso, issue, NOW, rule, vaccination } from '../../support/certificates.js';
import { identifiers, issuer, payload, save, summary, TO_NL, TRUST, valid, verify, verifyJson } from './support.js';

t.test('the exit status is the worst, in the order 2, 1, 3', async (t) => {
  const files = ['valid.txt', 'first-dose.txt', 'expired.txt', 'missing.txt'];
  const runs = await Promise.all(
    files.map((_, last) => verify([...files.slice(0, last + 1), 'valid.txt', ...TRUST, ...TO_NL])),
  );
  t.strictSame(
    runs.map(({ code }) => code),
    [0, 3, 1, 2],
  );
  t.match(runs[3].stdout, /\n2 OK, 1 CHK, 1 NOK, 1 unusable\. Checked for \S+Z, with the rules of NL\.\n$/);
});

t.test('a mistake in the call is named, and nothing is judged', async (t) => {
  for (const [args, message] of [
    [[], /--trust is needed/],
    [['--trust', 'missing.pem'], /missing\.pem/],
    [['--trust', 'valid.txt'], /valid\.txt.*not a trust list/],
    [[...TRUST, '--at', '2022-03-21T12:00'], /--at must be a time with its offset/],
    [[...TRUST, '--family-name', ''], /--family-name must be a name/],
    [[...TRUST, '--mode', 'full'], /needs --to/],
    [[...TRUST, valid], /^error: give a certificate in a file, or on standard input with -\n$/],
    [[...TRUST, '-', '-'], /only once/],
  ]) {
    const { code, stdout, stderr } = await verify(['valid.txt', ...args]);
    t.strictSame([code, stdout], [2, '']);
    t.match(stderr, message);
  }
});

t.test('every flag reaches the checks', async (t) => {
  const hash = createHash('sha256').update(payload.v[0].ci).digest().toString('base64', 0, 16);
  const batch = { country: 'DE', expires: iso(NOW + DAY), kid: issuer.kid, hashType: 'UCI', entries: [{ hash }] };
  const logic = { in: [{ var: 'payload.v.0.mp' }, { var: 'external.valueSets.accepted' }] };
  const { lines, stderr } = await verifyJson([
    'valid.txt',
    ...['--trust', save('other.pem', `${(await createIssuer()).certificate}`), ...TRUST],
    ...['--rules', save('listed.json', rule({ Logic: logic }))],
    ...['--rules', save('regional.json', rule({ Identifier: 'VR-NL-0002', Region: 'NH', Logic: { '<': [2, 1] } }))],
    ...['--value-sets', save('sets.json', { accepted: [payload.v[0].mp] })],
    ...['--revocations', save('batch.json', batch), '--at', iso(NOW - 2 * DAY), '--to', 'NL-NH'],
    ...['--family-name', 'Berg', '--given-name', 'Nils', '--dob', '1988-03-28'],
  ]);
  t.equal(summary(lines[0]), 'NOK NOTVALIDYET FNTNOMATCH GNTNOTMATCH DOBNOMATCH REVOKED VR-NL-0002');
  t.ok(identifiers(lines[0]).includes('VR-NL-0001'));
  t.match(stderr, /^warning: --at: is in the past/m);
});

t.test('structure mode needs neither trust nor a hash', async (t) => {
  const lax = save('lax.txt', issue(issuer, vaccination({ dn: 0 })).text);
  const { lines } = await verifyJson(['valid.txt', lax, '--mode', 'structure']);
  t.strictSame(lines.map(summary), ['OK', 'NOK SCHEMA']);
  t.notMatch(identifiers(lines[0]).join(), /HASH|SIGNATURE/);
});
