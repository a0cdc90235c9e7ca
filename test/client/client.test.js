import { randomBytes } from 'node:crypto';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ApiError, createClient, readWebhook, WebhookError } from 'dcc-validation/client';
import { build } from 'esbuild';
import { Webhook } from 'standardwebhooks';
import t from 'tap';
import ts from 'typescript';
import { MAIN, scratch } from '../support/command.js';
import { booking, prepareStack } from '../support/stack.js';
import { standIn } from '../support/stand-ins.js';

const root = path.join(MAIN, '../../..');

t.test('bookings, and errors with their code and detail', async (t) => {
  const stack = await prepareStack(t);
  await stack.start('decorator');
  const { bookings } = createClient({ url: `${stack.D}/`, apiKey: `${stack.configs.decorator.apiKeys[0]}\n` });
  const { subject } = await bookings.create(booking());
  t.strictSame(await bookings.get(subject), { subject, status: 'waiting' });
  t.equal(await bookings.delete(subject), undefined);
  await t.rejects(bookings.get(subject), { status: 404, code: 'not-found', detail: /unknown/ });
  await t.rejects(bookings.get('a/b?c'), { code: 'not-found', detail: /booking/ });
  for (const id of ['', '..', undefined]) await t.rejects(bookings.get(id), TypeError);
  await t.rejects(createClient({ url: stack.D, apiKey: 'wrong' }).trips.get('x'), { code: 'invalid-api-key' });
  t.throws(() => createClient({ url: stack.D }), /apiKey/);
  t.throws(() => createClient({ url: 'check.example', apiKey: 'key' }), /url/);
});

t.test('it retries what may pass, under one idempotency key', async (t) => {
  const answers = [];
  const { url, requests } = await standIn(t, () => answers.shift());
  const { trips } = createClient({ url, apiKey: 'key' });
  const busy = (status, headers) => [status, { code: 'overloaded', detail: 'Later.' }, headers];

  answers.push(busy(503), busy(429), [201, { id: 'made' }], [201, { id: 'other' }]);
  t.strictSame([await trips.create({}), await trips.create({})], [{ id: 'made' }, { id: 'other' }]);
  const keys = requests.map(({ headers }) => headers['idempotency-key']);
  t.strictSame(
    keys.map((key) => key === keys[0]),
    [true, true, true, false],
  );

  answers.push(busy(429, { 'retry-after': 60 }), [200, '<html>'], [302, '', { location: url }]);
  await t.rejects(trips.get('x'), { status: 429 }, 'a long wait is left to the caller');
  await t.rejects(trips.get('x'), { code: 'unexpected-answer' });
  await t.rejects(trips.get('x'), { status: 302 });

  let tries = 0;
  const fetch = () => Promise.reject(new Error(`try ${++tries}`));
  const error = await createClient({ url, apiKey: 'key', fetch })
    .trips.get('x')
    .catch((thrown) => thrown);
  t.match([error instanceof ApiError, error.code, error.cause.message], [true, 'unreachable', 'try 4']);
});

t.test('readWebhook takes what standardwebhooks signs, and nothing else', async (t) => {
  const [secret, other] = [1, 2].map(() => `whsec_${randomBytes(24).toString('base64')}`);
  const event = { type: 'trip.updated', data: { reference: 'Zürich' } };
  const body = JSON.stringify(event);
  const signed = (key, secondsAgo = 0) => {
    const at = new Date(Date.now() - secondsAgo * 1000);
    const signature = `v1a,AAAA v1,?? ${new Webhook(key).sign('msg_1', at, body)}`;
    return { 'Webhook-Id': 'msg_1', 'webhook-timestamp': `${Math.floor(at / 1000)}`, 'webhook-signature': signature };
  };
  t.strictSame(await readWebhook(body, signed(secret), secret), event);
  t.strictSame(await readWebhook(Buffer.from(body), new Headers(signed(secret)), secret), event);
  for (const [text, headers] of [
    [`${body} `, signed(secret)],
    [body, signed(other)],
    [body, signed(secret, 400)],
    [body, signed(secret, -400)],
    [body, { ...signed(secret), 'Webhook-Id': 'msg_2' }],
    [body, { ...signed(secret), 'webhook-timestamp': 'now' }],
    [body, {}],
  ]) {
    await t.rejects(readWebhook(text, headers, secret), WebhookError);
  }
  await t.rejects(readWebhook(event, signed(secret), secret), /not parsed JSON/);
  await t.rejects(readWebhook(body, signed(secret), undefined), /secret/);
});

t.test('it loads nothing but itself', async (t) => {
  const options = { bundle: true, platform: 'neutral', write: false, metafile: true, absWorkingDir: root };
  const { metafile } = await build({ ...options, entryPoints: ['dist/client/index.js'] });
  t.strictSame([...new Set(Object.keys(metafile.inputs).map(path.dirname))], ['dist/client']);
});

t.test("its types work in a shop's own project", async (t) => {
  const project = scratch();
  mkdirSync(path.join(project, 'node_modules'));
  symlinkSync(root, path.join(project, 'node_modules/dcc-validation'));
  const file = path.join(project, 'shop.mts');
  writeFileSync(
    file,
    `import { createClient, readWebhook, type Trip } from 'dcc-validation/client';
    const { trips } = createClient({ url: '', apiKey: '' });
    const legs = [{ to: 'NL', arrival: '', requires: [{ accept: ['v'], fromAgeMonths: 9 }] }];
    const trip: Trip = await trips.create({ travellers: [{ familyName: 'Berg' }], legs });
    const token: string | undefined = trip.checks[0].qr?.token;
    // @ts-expect-error
    trips.create({ travellers: [{ surname: 'Berg' }], legs });
    // @ts-expect-error
    trip.checks[0].status === 'ok';
    const event = await readWebhook('', new Headers(), '');
    const isDone: boolean = event.type === 'trip.updated' ? event.data.cleared : event.data.status === 'OK';
    import 'dcc-validation/element';
    const element = document.createElement('dcc-check-in');
    element.src = trip.checkInUrl;
    element.addEventListener('dcc-verdict', ({ detail }) => detail.result === 'OK' && detail.confirmation.length);
    document.addEventListener('dcc-verified', ({ detail }) => detail.result === 'CHK');
    // @ts-expect-error
    addEventListener('dcc-verdict', ({ detail }) => detail.reasons);`,
  );
  const options = { strict: true, module: ts.ModuleKind.NodeNext, types: [], skipLibCheck: true, noEmit: true };
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([file], options));
  t.strictSame(
    errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')),
    [],
  );
});
