import { checkConfirmation } from 'dcc-validation/confirmation';
import t from 'tap';
import { run } from '../support/command.js';
import { checkIn, claimsOf, getJson } from '../support/protocol.js';
import { startStack } from '../support/stack.js';
import { documentOf, jwt } from '../support/stand-ins.js';

const { V, D, issuer, book, save } = await startStack(t);
const booking = await book();
const { confirmation, resultToken } = await checkIn(booking, 'no certificate');
const document = await getJson(V);

t.test('the export', async (t) => {
  t.strictSame(checkConfirmation(confirmation, document), {
    genuine: true,
    claims: claimsOf(confirmation),
    mode: 'full',
  });
  const [header, , signature] = confirmation.split('.');
  const improved = Buffer.from(JSON.stringify({ ...claimsOf(confirmation), result: 'OK' })).toString('base64url');
  for (const [token, reason] of [
    [`${header}.${improved}.${signature}`, 'wrong signature'],
    [booking.qr.token, 'unknown key'],
    [resultToken, 'no confirmation'],
    ['nothing', 'no signed JWT'],
  ]) {
    t.match(checkConfirmation(token, document), { genuine: false, reason });
  }
  const archived = jwt(issuer, { ...claimsOf(confirmation), iat: 1e9, exp: 1e9 + 1 });
  t.ok(
    checkConfirmation(archived, documentOf(V, 'ValidationServiceSignKey', [issuer])).genuine,
    'expiry does not count',
  );
});

t.test('the command', async (t) => {
  const check = (token, identity, ...more) =>
    run(['confirmation', token, '--identity', identity, ...more], { input: confirmation });
  const file = save('identity.json', `\ufeff${JSON.stringify(document)}`);
  t.match(await check(confirmation, V), { code: 0, stdout: new RegExp(`Verdict +NOK\nSubject +${booking.subject}`) });
  t.match(await check(save('token.txt', `${confirmation}\r\n`), file), {
    code: 0,
    stdout: /^Genuine.*\nMode +full\n/s,
  });
  t.equal(JSON.parse((await check('-', file, '--json')).stdout).claims.sub, booking.subject);
  t.match(await check(resultToken, file), { code: 1, stdout: 'Not genuine' });
  t.match(await check(confirmation, `${D}/identity`), { code: 2, stderr: "not a validation service's" });
  t.match(await check(confirmation, `${V}/nothing`), { code: 2, stderr: 'answered 404' });
  t.match(await check('missing.txt', file), { code: 2, stderr: 'neither a JWT nor a file' });
});
