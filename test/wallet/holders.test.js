import { describeCertificate, groupByHolder } from 'dcc-validation/wallet';
import t from 'tap';
import { createIssuer, issue, recovery, vaccination } from '../support/certificates.js';

const issuer = await createIssuer();
const of = (nam, dob = '1979-04-14', payload = vaccination) => issue(issuer, payload({}, { nam, dob })).text;
const mueller = (gn, more) => ({ fn: 'Müller', fnt: 'MUELLER', gn, gnt: gn.toUpperCase().replace(' ', '<'), ...more });
const positionsOf = (texts) =>
  groupByHolder(texts).map(({ certificates }) => certificates.map(({ text }) => texts.indexOf(text)));

t.test('a certificate is described without its signer being known', async (t) => {
  const text = issue(issuer, vaccination({ dt: '2021-06-01' }, { nam: mueller('Anna'), dob: '1979' }), {
    exp: 2e9,
  }).text;
  t.strictSame(describeCertificate(` ${text}\r\n`), {
    format: 'dcc',
    name: 'Anna Müller',
    dateOfBirth: '1979',
    proofs: [{ type: 'v', date: '2021-06-01' }],
    expiresAt: '2033-05-18T03:33:20Z',
  });
  t.equal(describeCertificate('HC1:BROKEN'), undefined);
});

t.test("one person's spellings are one group, in the order given", async (t) => {
  const texts = [
    of(mueller('Anna')),
    of(mueller('Jonas')),
    of(mueller('Anna', { fnt: 'MULLER' }), '1979-04-14', recovery),
    of({ fnt: 'MUELLER', gnt: 'ANNA' }),
  ];
  t.strictSame(positionsOf(texts), [[0, 2, 3], [1]]);
  t.match(groupByHolder(texts)[0], { name: 'Anna Müller', dateOfBirth: '1979-04-14' });
});

t.test('twins, namesakes and unreadable texts stay apart', async (t) => {
  t.strictSame(positionsOf([of(mueller('Daniel')), of(mueller('Daniela'))]), [[0], [1]]);
  t.strictSame(positionsOf([of(mueller('Anna')), of(mueller('Anna'), '2009-04-14')]), [[0], [1]]);
  t.strictSame(positionsOf(['Anna', 'Anna Maria', 'Anna Sophie'].map((name) => of(mueller(name)))), [[0, 1], [2]]);
  t.strictSame(positionsOf(['HC1:BROKEN', of(mueller('Anna')), 'HC1:OTHER']), [[0], [1], [2]]);
});
