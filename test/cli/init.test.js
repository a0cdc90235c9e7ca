import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { DecoratorConfig, loadDecoratorConfig } from '#decorator/config';
import { loadServiceConfig, ServiceConfig } from '#validation-service/config';
import { run, scratch } from '../support/command.js';
import { savedAs } from '../support/saved-as.js';
import { standIn } from '../support/stand-ins.js';

const dir = scratch();
const urls = ['--service-url', 'http://localhost:9001/v/', '--decorator-url', 'https://Shop.example'];
const first = await run(['init', dir, ...urls]);
const [serviceFile, decoratorFile] = ['validation-service', 'decorator'].map((side) =>
  path.join(dir, side, 'config.json'),
);
const [service, decorator] = [serviceFile, decoratorFile].map((file) => JSON.parse(readFileSync(file)));
const files = () =>
  readdirSync(dir, { recursive: true })
    .map((file) => path.join(dir, file))
    .filter((file) => statSync(file).isFile());

function beside(file, content) {
  const changed = path.join(file, '../changed.json');
  writeFileSync(changed, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return changed;
}

t.test('init writes two sides that point at each other', async (t) => {
  t.match(first, { code: 0, stdout: `dcc-validation service --config ${serviceFile}` });
  t.strictSame(Object.keys(service), Object.keys(ServiceConfig.properties));
  t.strictSame(Object.keys(decorator), Object.keys(DecoratorConfig.properties));
  t.hasStrict(service, {
    url: 'http://localhost:9001/v',
    listen: { host: '127.0.0.1', port: 9001 },
    providers: [{ identity: 'https://shop.example/identity' }],
  });
  t.hasStrict(decorator, { listen: { host: '0.0.0.0', port: 443 }, validationServices: [{ url: service.url }] });
  t.strictSame([...new Set(files().map((file) => statSync(file).mode & 0o777))], [0o600]);
});

t.test('and never overwrites', async (t) => {
  const contents = () => files().map((file) => readFileSync(file, 'utf8'));
  const before = contents();
  t.match(await run(['init', dir]), { code: 2, stderr: 'never overwritten' });
  t.strictSame(contents(), before);
  t.match(await run(['init', scratch(), '--service-url', 'localhost:1']), {
    code: 2,
    stderr: '--service-url: expected',
  });
  t.match(await run(['init', serviceFile]), { code: 2, stderr: 'cannot be written (ENOTDIR)' });
});

t.test('a configuration reads the same however it was saved', async (t) => {
  const named = JSON.stringify({ ...decorator, name: 'Fluglinie Süd' }, null, 2);
  for (const [how, bytes] of Object.entries(savedAs(named))) {
    t.equal((await loadDecoratorConfig(beside(decoratorFile, bytes))).name, 'Fluglinie Süd', how);
  }
});

t.test('variables and defaults', async (t) => {
  Object.assign(process.env, { DCC_TEST_PORT: '9100', DCC_TEST_KEY: '007' });
  const variable = (name) => `\${DCC_TEST_${name}}`;
  const { url, providers } = service;
  const minimal = { url, providers, listen: { port: variable('PORT') }, unrestricted: ['el'] };
  t.hasStrict(await loadServiceConfig(beside(serviceFile, minimal)), {
    listen: { port: 9100 },
    unrestricted: ['GR'],
    store: 'memory',
    refreshSeconds: 1800,
  });
  const withKey = (name) => loadDecoratorConfig(beside(decoratorFile, { ...decorator, apiKeys: [variable(name)] }));
  t.strictSame((await withKey('KEY')).apiKeys, ['007']);
  await t.rejects(withKey('UNSET'), /apiKeys\[0\]: the environment variable DCC_TEST_UNSET is not set/);
});

t.test('a mistake names its key', async (t) => {
  const [provider] = service.providers;
  for (const [key, changes] of [
    ['url', { url: 'ftp://example.com' }],
    ['version', { version: 2 }],
    ['listen.port', { listen: { port: 'eighty' } }],
    ['refreshSecond', { refreshSecond: 5 }],
    ['store', { store: 'postgres://' }],
    ['store', { store: 'redis://shop:50%off@redis.example' }],
    ['store', { store: 'redis://shop:12/34@redis.example' }],
    ['store.name', { store: { sentinels: ['a:1'] } }],
    ['trust[0].nationalbackend', { trust: [{ nationalbackend: 'https://backend.example' }] }],
    ['workers', { workers: 2 }],
    ['trustProxy', { trustProxy: ['anyone'] }],
    ['tls.clientCa', { tls: { clientCa: 'ca.pem' } }],
    ['schemes[0]', { schemes: ['ROT13'] }],
    ['unrestricted[1]', { unrestricted: ['NL', 'Holland'] }],
    ['providers[1].identity', { providers: [provider, provider] }],
    ['providers[0].legacyTokens', { providers: [{ ...provider, legacyTokens: 'yes' }] }],
  ]) {
    await t.rejects(
      loadServiceConfig(beside(serviceFile, { ...service, ...changes })),
      { message: `changed.json: ${key}: ` },
      key,
    );
  }
  for (const [key, changes] of [
    ['apiKeys[0]', { apiKeys: [''] }],
    ['privacyUrl', { privacyUrl: 'javascript:void 0' }],
    ['validationServices', { validationServices: [] }],
    ['bookingSystem.result', { bookingSystem: { result: 'https://shop.example/result' } }],
    ['bookingSystem.tokenContent', { bookingSystem: { tokenContent: 'https://{subject}.example/' } }],
  ]) {
    await t.rejects(
      loadDecoratorConfig(beside(decoratorFile, { ...decorator, ...changes })),
      { message: `changed.json: ${key}: ` },
      key,
    );
  }
});

t.test('and the command exits 2', async (t) => {
  const taken = { host: '127.0.0.1', port: Number(new URL((await standIn(t, () => [200])).url).port) };
  const start = (content) => run(['decorator', '--config', beside(decoratorFile, content)]);
  for (const [stderr, changes] of [
    ['workers: more than one needs a Redis store', { workers: 2 }],
    ['listen: cannot listen on 127.0.0.1', {}],
    ['keys: ', { keys: 'nowhere' }],
    ['tls.key: ', { tls: { ...decorator.tls, key: 'keys/signing-1.pem' } }],
    [
      'validationServices[0].certificates: ',
      { validationServices: [{ name: 'A', url: service.url, certificates: ['none.pem'] }] },
    ],
  ]) {
    t.match(await start({ ...decorator, listen: taken, ...changes }), { code: 2, stderr });
  }
  const broken = await start('{\n"apiKeys": ["secret-key"],,\n}');
  t.match(broken, { code: 2, stderr: 'is not valid JSON (line 2)' });
  t.notMatch(broken.stderr, 'secret-key');
  for (const [content, stderr] of [
    ['{\n"name": "Heron Air",\n"workers": two,\n"store": "memory"\n}', 'is not valid JSON (line 3)'],
    ['// production\n{"name": "Heron Air",,}', 'is not valid JSON (line 2)'],
    ['{\n"name":', 'is not valid JSON (line 2)'],
    [Buffer.from('{\n"name": "Fluglinie Müller"}', 'latin1'), 'is not UTF-8 (line 2)'],
    ['', 'is empty'],
  ]) {
    writeFileSync(path.join(dir, 'saved.json'), content);
    t.match(await run(['decorator', '--config', path.join(dir, 'saved.json')]), { code: 2, stderr });
  }
  t.match(await run(['service', '--config', path.join(dir, 'none.json')]), {
    code: 2,
    stderr: 'cannot be read (ENOENT)',
  });
});

t.test('the reference is current', async (t) => {
  const { status } = spawnSync(process.execPath, ['scripts/config-reference.js', '--check']);
  t.equal(status, 0, 'else run node scripts/config-reference.js');
});

t.test('the client certificate outlasts a new server certificate, and plain HTTP is warned of', async (t) => {
  const [secure, plain] = [scratch(), scratch()];
  await run(['init', secure, '--service-url', 'https://a.example', '--decorator-url', 'https://b.example']);
  const { tls } = JSON.parse(readFileSync(path.join(secure, 'decorator/config.json')));
  t.match(tls, { clientCertificate: 'tls/certificate.pem', clientKey: 'tls/key.pem' });
  const { stderr } = await run(['init', plain, '--service-url', 'http://a.example']);
  t.match(stderr, /^warning: wallets refuse plain HTTP to a.example;.*\n$/);
});
