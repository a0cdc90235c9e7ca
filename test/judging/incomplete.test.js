import t from 'tap';
import { createIssuer, issue, vaccination } from '../support/certificates.js';
import { snapshotOf, verdictOn } from '../support/judging.js';

const issuer = await createIssuer();
const { text } = issue(issuer, vaccination());

t.test('incomplete trust data gives CHK only where a verdict depends on it', async (t) => {
  const DOUBT = 'CHK INCOMPLETE:CHK';
  for (const [missing, inFullMode, withoutRules] of [
    [{ data: 'revocations', country: 'DE' }, DOUBT, DOUBT],
    [{ data: 'revocations', country: 'ES' }, 'OK', 'OK'],
    [{ data: 'revocations', kid: issuer.kid }, DOUBT, DOUBT],
    [{ data: 'revocations', kid: 'AAECAwQFBgc=' }, 'OK', 'OK'],
    [{ data: 'revocations', kid: null }, DOUBT, DOUBT],
    [{ data: 'invalidationRules', country: 'DE' }, DOUBT, 'OK'],
    [{ data: 'invalidationRules', country: 'ES' }, 'OK', 'OK'],
    [{ data: 'acceptanceRules', country: 'ES' }, DOUBT, 'OK'],
    [{ data: 'acceptanceRules', country: 'DE' }, 'OK', 'OK'],
  ]) {
    const snapshot = snapshotOf({ issuers: [issuer], incomplete: [missing] });
    const verdicts = [2, 1].map((mode) => verdictOn(text, snapshot, { mode }));
    t.strictSame(verdicts, [inFullMode, withoutRules], JSON.stringify(missing));
  }
});
