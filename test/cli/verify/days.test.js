import t from 'tap';
import { DAY, date, issue, NOW, rule, vaccination } from '../../support/certificates.js';
import { issuer, save, TRUST, verify, verifyJson } from './support.js';

const day = (from, days) => ({ plusTime: [{ var: from }, days, 'day'] });
const Logic = { before: [day('payload.v.0.dt', 14), day('external.validationClock', 0), day('payload.v.0.dt', 30)] };
const args = [...TRUST, '--rules', save('window.json', rule({ Logic })), '--to', 'NL', '--days'];
const fresh = save('fresh.txt', issue(issuer, vaccination({ dt: date(NOW - 4 * DAY) })).text);
const [acceptedFrom, acceptedUntil] = [date(NOW + 10 * DAY), date(NOW + 25 * DAY)];

t.test('--days says when a certificate counts, beside its verdict for now', async (t) => {
  const { code, stdout } = await verify([fresh, ...args]);
  t.equal(code, 3);
  t.match(stdout, `from ${acceptedFrom} to ${acceptedUntil}`);
  const { lines } = await verifyJson([fresh, 'expired.txt', ...args]);
  t.hasStrict(lines, [
    { acceptedFrom, acceptedUntil },
    { acceptedFrom: null, acceptedUntil: null },
  ]);
});
