import t from 'tap';
import { wordingFor } from '#judging/checks/details/index';
import { judge } from '#judging/judge';
import { createIssuer, issue, NOW, rule, testResult, vaccination } from '../support/certificates.js';
import { failures, request, snapshotOf } from '../support/judging.js';

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl'];
const issuer = await createIssuer();
const told = (payload, changes, contents) =>
  failures(judge(issue(issuer, payload).text, request(changes), snapshotOf({ issuers: [issuer], ...contents }))).map(
    ({ details }) => details,
  );

t.test('each language has its own sentence for everything', async (t) => {
  const sentences = LANGUAGES.flatMap((lang) => Object.values(wordingFor(lang).details).flatMap(Object.values));
  t.equal(new Set(sentences).size, 6 * 49);
});

t.test('lang chooses the language', async (t) => {
  const positive = (lang) => told(testResult({ tr: '260373001' }), { lang });
  for (const lang of ['de', 'de-DE', 'DE_at']) t.strictSame(positive(lang), ['Das Testergebnis ist positiv.']);
  for (const lang of ['en-en', 'pl', 'del', '', null, 'constructor']) {
    t.strictSame(positive(lang), ['The test result is positive.']);
  }
});

t.test('a doubt is not worded as a refusal', async (t) => {
  t.match(told(vaccination(), { gnt: 'ELIN' }), [/could not be fully matched/]);
  t.match(told(vaccination(), { gnt: 'LISA' }), [/is not the one in the booking/]);
});

t.test('a rule is described in the language asked for, else in English', async (t) => {
  const described = (lang, ...languages) => {
    const Description = languages.map((each) => ({ lang: each, desc: `in ${each}` }));
    return told(vaccination(), { lang, coa: 'NL' }, { rules: [rule({ Logic: false, Description })] })[0];
  };
  t.equal(described('pl-PL', 'en', 'PL'), 'in PL');
  t.equal(described('fr', 'de', 'en'), 'in en');
  t.equal(described('fr', 'de'), 'in de');
  t.equal(described('fr'), 'Le certificat doit remplir une condition d’entrée.');
});

t.test('nothing from a certificate gets into the details, not even through an error', async (t) => {
  const nam = { fnt: 'MARKER', gnt: 'MARKER' };
  const rules = [rule({ Logic: { plusTime: [{ var: 'payload.v.0.ci' }, 1, 'day'] } })];
  for (const lang of LANGUAGES) {
    const payload = vaccination({ ci: 'MARKER' }, { nam, dob: '1901-02-03' });
    const details = told(payload, { lang, coa: 'NL', type: ['t'] }, { rules, staleAt: NOW });
    t.equal(details.length, 6);
    t.notMatch(details.join(), /MARKER|\d/);
  }
});
