// The wallet against the decorator and the validation service, over TLS as `init` sets it up.
import { createHash, X509Certificate } from 'node:crypto';
import { checkIn } from 'dcc-validation/wallet/node';
import t from 'tap';
import { issue, vaccination } from '../support/certificates.js';
import { run } from '../support/command.js';
import { startStack } from '../support/stack.js';
import { agreeing } from './holder.js';

const { D, issuer, ca, book, statusOf, configs, save } = await startStack(t, { scheme: 'https' });
const [valid, firstDose] = [2, 1].map((dn) => issue(issuer, vaccination({ dn })).text);
const [serviceEntry, decoratorEntry] = ca.map((pem) => ({
  host: '127.0.0.1',
  fingerprint: new X509Certificate(pem).fingerprint256,
}));
const send = (invitation, certificate, changes) =>
  checkIn(invitation, agreeing({ ca, certificates: [certificate], allowedServices: [serviceEntry], ...changes }));

t.test('a failed try, a good one, and no third', async (t) => {
  const booking = await book();
  t.has(await send(booking.qr, firstDose), { result: 'CHK', results: [{ identifier: 'VR-NL-0001', result: 'NOK' }] });
  const { result, results, confirmation } = await send(booking.deepLink, valid);
  t.strictSame([result, results], ['OK', []]);
  t.has(await statusOf(booking), { status: 'OK', confirmation });
  await t.rejects(send(booking.qr, valid), { code: 'CLOSED' });
});

t.test('a refusal cancels the booking; a service that is not allowed leaves it waiting', async (t) => {
  const booking = await book();
  await t.rejects(send(booking.qr, valid, { allowedServices: [decoratorEntry] }), { code: 'SERVICE_NOT_ALLOWED' });
  t.has(await statusOf(booking), { status: 'waiting' });
  t.strictSame(await send(booking.qr, valid, { agreeToSend: () => {} }), { result: 'declined', cancelled: true });
  t.has(await statusOf(booking), { status: 'cancelled' });
});

t.test('a link to the QR content, for a booking that names nobody', async (t) => {
  const hash = createHash('sha256').update(valid).digest('hex');
  const { subject } = await book({ mode: 'structure', hash, traveller: undefined });
  const query = new URLSearchParams({ initialize: `${D}/initialize/${subject}`, auth: configs.decorator.apiKeys[0] });
  const agreeToSend = ({ certificates: [first] }) => (first.warnings.length ? undefined : first);
  t.has(await send(`dcc://validate?${query}`, valid, { agreeToSend }), { result: 'OK' });
});

t.test('a service without ECDH', async (t) => {
  const stack = await startStack(t, { service: { schemes: ['RSAOAEPWithSHA256AESGCM'] } });
  const certificates = [issue(stack.issuer, vaccination()).text];
  t.has(await checkIn((await stack.book()).qr, agreeing({ certificates })), { result: 'OK' });
});

t.test('submit', async (t) => {
  const booking = await book();
  const files = [save('booking.json', booking), save('certificate.txt', valid), '--ca', save('ca.pem', ca.join('\n'))];
  t.match(await run(['submit', ...files], { input: 'y\ny\n' }), { code: 0, stdout: /^OK: /m });
  t.has(await statusOf(booking), { status: 'OK' });
});
