import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { judge } from '#judging/judge';
import { Schedule } from '#trust-data/sources/schedule';
import { createIssuer, iso, issue, NOW, rule, vaccination } from '../../support/certificates.js';
import { until } from '../../support/command.js';
import { startGateway } from '../../support/upstreams/gateway.js';
import { startNationalBackend } from '../../support/upstreams/national-backend.js';
import { startUpstream } from '../../support/upstreams/server.js';
import { batch, cachedSource, configOf, isRevoked, keyList, open, save } from './support.js';

t.jobs = 3;

const [anna, ben] = await Promise.all([createIssuer(), createIssuer()]);
const ready = (data) => until('snapshot', () => data.snapshot());
const failure = (data, cause) => until(cause, () => data.logged.find((line) => cause.test(line.cause)));

/** The verdict, followed by the checks that did not pass. */
function verdictOn(text, snapshot, now = Date.now() / 1000, request = {}) {
  const time = iso(NOW);
  const conditions = { lang: 'en', type: ['v'], coa: 'NL', roa: '', cod: 'DE', rod: '', category: ['Standard'] };
  Object.assign(conditions, { validationClock: time, validFrom: time, validTo: time });
  const { result, results } = judge(
    text,
    { mode: 2, conditions, now, uncompared: ['fnt', 'gnt', 'dob'], ...request },
    snapshot,
  );
  return [result, ...results.filter((check) => check.result !== 'OK').map(({ identifier }) => identifier)].join(' ');
}

t.test('verdicts follow a gateway, outlast its outage and a restart, and turn STALE', async (t) => {
  const gateway = await startGateway(t);
  await Promise.all([gateway.onboard('DE'), gateway.onboard('NL')]);
  const signer = await gateway.addSigner('DE');
  gateway.addRule(rule());
  const [good, lost, partial] = [{}, { ci: 'lost' }, { dn: 1 }].map((entry) => issue(signer, vaccination(entry)).text);
  const sources = [gateway.source];
  const config = configOf({
    trust: sources,
    rules: sources,
    revocations: sources,
    refreshSeconds: 1,
    maxStaleSeconds: 600,
  });
  const first = open(t, config);
  const snapshot = await ready(first);
  t.same(
    [good, lost, partial].map((text) => verdictOn(text, snapshot)),
    ['OK', 'OK', 'CHK VR-NL-0001'],
  );

  gateway.addBatch(batch(['lost']));
  await until('revocation', () => verdictOn(lost, first.snapshot()) === 'NOK REVOKED');
  gateway.addBatch(batch([], { entries: [{ hash: 'AAAA' }] }));
  await until('doubt', () => verdictOn(good, first.snapshot()) === 'CHK INCOMPLETE');
  t.match(first.warnings(), [{ kind: 'incomplete', source: 'revocations[0]', message: /revocations of DE/ }]);
  gateway.deleteBatch([...gateway.batches.keys()].at(-1));
  await until('no doubt', () => verdictOn(good, first.snapshot()) === 'OK');
  await until('later staleness', () => first.snapshot().staleAt > snapshot.staleAt);
  await first.close();

  // It takes requests and never answers, so only the cached copies can make the next instance ready.
  gateway.intercept = () => null;
  const closedAt = Date.now() / 1000;
  const second = open(t, config);
  const restarted = await ready(second);
  t.same(
    [good, lost].map((text) => verdictOn(text, restarted)),
    ['OK', 'NOK REVOKED'],
  );
  t.equal(verdictOn(good, restarted, closedAt + 601), 'CHK STALE');
  t.same(
    second.ages().map(({ source }) => source),
    ['trust[0]', 'rules[0]', 'revocations[0]'],
  );

  gateway.intercept = () => ({ status: 503 });
  await second.close();
  const third = open(t, config);
  await failure(third, /status 503/);
  t.equal((await ready(third)).staleAt, restarted.staleAt, 'a failure makes nothing fresher');
  gateway.intercept = undefined;
  await until('recovery', () => verdictOn(good, third.snapshot(), closedAt + 600) === 'OK');
});

t.test('nothing is served until every source has loaded, and all workers know why', async (t) => {
  const upstream = await startUpstream(t, () => ({ body: keyList(ben) }));
  upstream.intercept = () => ({ status: 500 });
  const config = configOf({ trust: ['signer.pem', upstream.url] });
  save(config.folder, 'signer.pem', anna.certificate.toString());
  const workers = [open(t, config), open(t, config, { refresh: false })];
  for (const worker of workers) {
    await until('cause', () => /^trust\[1\] has not loaded: .*status 500$/.test(worker.whyNotReady()));
    t.equal(worker.snapshot(), undefined);
  }
  upstream.intercept = undefined;
  for (const worker of workers) t.same([...(await ready(worker)).signers.keys()], [anna.kid, ben.kid]);
  t.equal(workers[0].whyNotReady(), undefined);
});

t.test('changed files are taken up, and broken ones logged', async (t) => {
  const config = configOf({ revocations: ['revoked.json'], refreshSeconds: 1 });
  save(config.folder, 'revoked.json', batch(['a']));
  const [data, worker] = [open(t, config), open(t, config, { refresh: false })];
  await ready(worker);
  save(config.folder, 'revoked.json', '{"country": "DE", "ent');
  t.match(await failure(data, /revoked\.json/), { source: 'revocations[0]', msg: 'source could not be refreshed' });
  t.ok(isRevoked(worker.snapshot(), 'a'));
  save(config.folder, 'revoked.json', batch(['a', 'b']));
  t.ok(await until('change', () => isRevoked(worker.snapshot(), 'b')));
});

t.test('a change to one source leaves the others in the snapshot', async (t) => {
  const config = configOf({ trust: ['a', 'b'], rules: ['rules'], valueSets: ['sets'], refreshSeconds: 1 });
  Object.assign(config, { unrestricted: ['DE'], providers: [{ identity: 'venue', rules: ['own'] }] });
  const own = rule({ Category: 'Concert' });
  for (const [name, content] of Object.entries({ a: keyList(anna), b: keyList(anna), rules: [], own, sets: {} })) {
    save(config.folder, name, content);
  }
  const data = open(t, config);
  await ready(data);
  const occasion = { clock: NOW, entryType: 'v', country: 'NL' };
  const changes = [
    ['b', keyList(ben), ({ signers }) => signers.has(anna.kid) && signers.has(ben.kid)],
    ['rules', rule(), ({ acceptanceRules }) => acceptanceRules.select('NL', occasion).length === 1],
    ['sets', { tests: ['1'] }, ({ valueSets }) => 'tests' in valueSets],
  ];
  for (const [name, content, shows] of changes) {
    save(config.folder, name, content);
    await until(name, () => shows(data.snapshot()));
  }
  const last = data.snapshot();
  t.ok(changes.every(([, , shows]) => shows(last)));
  t.same([[...last.unrestricted], [...last.providerRules.keys()]], [['DE'], ['venue']]);
});

t.test('files that changed while the service was down are never served in their old state', async (t) => {
  const config = configOf({ revocations: ['revoked.json'] });
  save(config.folder, 'revoked.json', batch(['a']));
  await cachedSource('revocations', 'revoked.json', config.folder).refresh();
  save(config.folder, 'revoked.json', batch(['b']));
  const started = [open(t, config, { refresh: false }), open(t, config)];
  t.same(
    (await Promise.all(started.map(ready))).map((snapshot) => isRevoked(snapshot, 'b')),
    [true, true],
  );
  t.ok(isRevoked(await ready(open(t, config, { refresh: false })), 'b'), 'a worker that starts later does not wait');
});

t.test('the copy of another key or anchor is not served', async (t) => {
  const [backend, gateway] = await Promise.all([startNationalBackend(t), startGateway(t)]);
  backend.rules = [rule()];
  await gateway.onboard('DE');
  await gateway.addSigner('DE');
  const config = configOf({ trust: [gateway.source], rules: [{ nationalBackend: backend.url, pinnedKey: 'key' }] });
  const key = save(config.folder, 'key', backend.publicKey);
  for (const role of ['trust', 'rules']) await cachedSource(role, config[role][0], config.folder).refresh();

  for (const file of [key, gateway.source.trustAnchor]) writeFileSync(file, anna.certificate.toString());
  const data = open(t, config);
  await until('both causes', () => /by the trust anchor; rules.*by the pinned key/.test(data.whyNotReady()));
  t.same([data.snapshot(), data.ages()], [undefined, []]);
});

t.test("a provider's rules are its own", async (t) => {
  const providers = ['a', 'b'].map((identity) => ({ identity, rules: ['venue.json'] }));
  const config = configOf({ providers: [...providers, { identity: 'c', rules: [] }] });
  save(config.folder, 'venue.json', rule({ Category: 'Concert' }));
  const { providerRules, acceptanceRules } = await ready(open(t, config));
  t.same([...providerRules.keys()], ['a', 'b']);
  t.same(acceptanceRules.select('NL', { clock: NOW, entryType: 'v', country: 'NL' }), []);
});

t.test("a provider's missing or stale rules touch only its own bookings", async (t) => {
  const own = rule({ Category: 'Standard' });
  const answers = { '/sound': { body: own }, '/down': { status: 503 }, '/silent': null };
  const { url } = await startUpstream(t, (_request, { pathname }) => answers[pathname]);
  const providers = ['sound', 'down', 'silent'].map((identity) => ({ identity, rules: [`${url}/${identity}`] }));
  const config = configOf({ trust: ['signer.pem'], unrestricted: ['NL'], providers, maxStaleSeconds: 600 });
  save(config.folder, 'signer.pem', anna.certificate.toString());
  const data = open(t, config);
  const { text } = issue(anna, vaccination());
  const says = (provider, mode = 2) => verdictOn(text, data.snapshot(), NOW, { provider, mode });
  await until('an OK', () => says('sound') === 'OK');
  t.same(
    ['down', 'silent', 'without rules'].map((provider) => says(provider)),
    ['CHK STALE', 'CHK STALE', 'OK'],
  );
  t.equal(says('down', 1), 'OK', 'no rules are run in that mode');

  answers['/down'] = { body: own };
  await until('its rules', () => says('down') === 'OK');
  const { staleAt, providerStaleAt } = data.snapshot();
  t.ok(providerStaleAt.down > staleAt && providerStaleAt.down <= Date.now() / 1000 + 600, 'they age by themselves');
});

t.test('an index that a lookup finds damaged is loaded afresh', async (t) => {
  const config = configOf({ revocations: ['revoked.json'] });
  save(config.folder, 'revoked.json', batch(['a']));
  const { cache } = cachedSource('revocations', 'revoked.json', config.folder);
  const data = open(t, config);
  await ready(data);
  const index = cache.pathOf(1, 'index');
  const entries = path.join(
    index,
    readdirSync(index).find((name) => name.endsWith('.entries')),
  );
  writeFileSync(entries, Buffer.alloc(statSync(entries).size));
  t.throws(() => isRevoked(data.snapshot(), 'a'), /damaged/);
  await failure(data, /damaged/);
  t.ok(await until('a sound index', () => isRevoked(data.snapshot(), 'a')));
});

t.test('data in use survives the loss of dataDir, which is filled again', async (t) => {
  const upstream = await startUpstream(t, () => ({ body: batch(['a']) }));
  const config = configOf({ revocations: [upstream.url], refreshSeconds: 1 });
  const { cache } = cachedSource('revocations', upstream.url, config.folder);
  const data = open(t, config);
  await ready(data);
  upstream.intercept = () => ({ status: 503 });
  await failure(data, /status 503/);
  rmSync(cache.dataDir, { recursive: true, maxRetries: 5 });
  t.ok(isRevoked(data.snapshot(), 'a'));
  upstream.intercept = () => ({ body: batch(['a', 'b']) });
  await until('the new list', () => isRevoked(data.snapshot(), 'b'));
  t.ok(existsSync(cache.pathOf(1, 'copy.jsonl')));
});

t.test('refreshes come early by up to a fifth, and retries ever later', async (t) => {
  const schedule = new Schedule(1_000_000);
  const isDueBetween = (from, to) => !schedule.isDue(from - 1, 0) && schedule.isDue(to, 0);
  t.ok(schedule.isDue(0, 0), 'at the start');
  for (const pause of [500, 1000, 2000, 4000, 8000, 16_000, 32_000, 64_000, 128_000, 256_000, 300_000]) {
    schedule.failed(0, true);
    t.ok(isDueBetween(0.8 * pause, pause), `after ${pause} ms`);
  }
  schedule.failed(0, false);
  t.ok(isDueBetween(8000, 10_000), 'sooner while the service waits for it');
  schedule.succeeded();
  t.ok(isDueBetween(800_000, 1_000_000));
});
