import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import t from 'tap';
import { Draft } from '#trust-data/sources/cache/draft';
import { fromLines, toLines } from '#trust-data/sources/cache/json-lines';
import { scratch, until } from '../../support/command.js';
import { startGateway } from '../../support/upstreams/gateway.js';
import { at, startUpstream } from '../../support/upstreams/server.js';
import { batch, cachedSource, configOf, isRevoked, open, save } from './support.js';

/** `kill` ends the instance and its refresh process at the same moment, as a container's end does. */
function startInstance(t, config) {
  const options = { detached: true, stdio: 'ignore', env: { ...process.env, NO_PROXY: '*' }, execArgv: [] };
  const child = fork(new URL('./instance.js', import.meta.url), [JSON.stringify(config)], options);
  const exited = once(child, 'exit');
  function kill() {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    return exited;
  }
  t.teardown(kill);
  return { kill };
}

t.test('an instance killed in the middle of a refresh leaves the old data whole, and another goes on', async (t) => {
  const gateway = await startGateway(t);
  await gateway.onboard('DE');
  const config = configOf({ revocations: [gateway.source] });
  const source = cachedSource('revocations', gateway.source, config.folder);
  const old = gateway.addBatch(batch(['old']));
  await source.refresh();

  gateway.deleteBatch(old);
  const names = Array.from({ length: 20 }, (_, index) => `new ${index}`);
  const last = names.map((name) => gateway.addBatch(batch([name]))).at(-1);
  gateway.intercept = at(new RegExp(last), () => null);
  const instance = startInstance(t, config);
  await until('the last download', () => gateway.requests.some((url) => url.endsWith(last)));
  await instance.kill();
  t.match((await source.cache.names()).sort(), ['1', /^draft-2-/]);
  t.same(await source.revokedOf(['old', ...names]), ['old']);

  gateway.intercept = undefined;
  await source.refresh();
  t.same(await source.revokedOf(['old', ...names]), names);
  t.same(await source.cache.names(), ['2'], 'what the dead one left is removed');
});

t.test('instances that share a dataDir and are killed at any moment never show a mixed or older state', async (t) => {
  let version = 0;
  const upstream = await startUpstream(t, () => {
    version++;
    return { body: [batch(['always', `first ${version}`]), batch([`last ${version}`])] };
  });
  const config = configOf({ revocations: [upstream.url], refreshSeconds: 0.01 });
  const reader = open(t, config, { refresh: false });
  const source = cachedSource('revocations', upstream.url, config.folder);
  const states = [];
  function look() {
    const snapshot = reader.snapshot();
    if (!snapshot) return;
    const found = (prefix) =>
      Array.from({ length: version + 1 }, (_, n) => n).filter((n) => isRevoked(snapshot, `${prefix} ${n}`));
    states.push({ always: isRevoked(snapshot, 'always'), first: found('first'), last: found('last') });
  }

  const instances = [startInstance(t, config), startInstance(t, config)];
  for (const [round, delay] of [0, 3, 8, 15].entries()) {
    const generation = await source.cache.latest();
    await until('more refreshes', async () => look() ?? (await source.cache.latest()) > generation + 8);
    await sleep(delay);
    await instances[round % 2].kill();
    t.same(await source.revokedOf(['always']), ['always']);
    instances[round % 2] = startInstance(t, config);
  }
  await Promise.all(instances.map(({ kill }) => kill()));

  t.ok(new Set(states.map(({ first }) => first[0])).size > 1, 'the reader has followed');
  const isWhole = ({ always, first, last }) => always && first.length === 1 && String(first) === String(last);
  t.same(
    states.filter((state, index) => !isWhole(state) || state.first[0] < states[index - 1]?.first[0]),
    [],
  );
  t.same(
    reader.logged.filter(({ cause }) => cause),
    [],
  );
  await reader.close();
  await source.refresh();
  t.match((await source.cache.names()).filter((name) => name !== 'wanted').join(), /^\d+$/);
});

t.test('of refreshes that race, none is lost and none fails', async (t) => {
  let version = 0;
  const upstream = await startUpstream(t, () => ({ body: batch([`version ${++version}`]) }));
  const source = cachedSource('revocations', upstream.url);
  await Promise.all(Array.from({ length: 5 }, source.refresh));
  t.same(await source.revokedOf([`version ${version}`]), [`version ${version}`]);
});

t.test('a damaged copy is never served, and is loaded afresh', async (t) => {
  const upstream = await startUpstream(t, () => ({ body: batch(['a']) }));
  const source = cachedSource('revocations', upstream.url);
  await source.refresh();
  for (const damage of [
    (folder) => truncateSync(path.join(folder, 'copy.jsonl'), 20),
    (folder) => writeFileSync(path.join(folder, 'status.json'), ''),
    (folder) => rmSync(path.join(folder, 'index', readdirSync(path.join(folder, 'index'))[0])),
  ]) {
    damage(source.cache.pathOf(await source.cache.latest()));
    await t.rejects(source.held(), /is damaged/);
    await source.refresh();
    t.same(await source.revokedOf(['a']), ['a']);
  }
});

t.test('a long list is read back whole, with turns for requests in between', async (t) => {
  const rules = Array.from({ length: 501 }, (_, index) => ({ identifier: `é\n${index}` }));
  const copy = { signers: [], rules, refused: ['a\nb'], cursor: '1' };
  let turns = 0;
  let next;
  (function count() {
    turns++;
    next = setImmediate(count);
  })();
  const read = await fromLines(Buffer.from(toLines(copy)));
  clearImmediate(next);
  t.strictSame(read, copy);
  t.ok(turns > 10);
});

t.test('a copy in a later format is neither read nor replaced', async (t) => {
  const source = cachedSource('valueSets', save(scratch(), 'sets.json', { tests: ['1'] }));
  await source.refresh();
  const file = source.cache.pathOf(1, 'status.json');
  writeFileSync(file, JSON.stringify({ format: 3 }));
  await t.rejects(source.refresh(), /has format 3, and this release knows only 1 and 2/);
  t.same([await source.cache.names(), JSON.parse(readFileSync(file))], [['1'], { format: 3 }]);
});

t.test('a dataDir that cannot be used is refused at the start', async (t) => {
  const config = configOf({ trust: ['trust'] });
  save(config.folder, 'file', 'text');
  const refuses = (dataDir, message) =>
    t.throws(() => open(t, { ...config, dataDir }), { name: 'InputError', message });
  refuses('file', /^dataDir: cannot write to .*file: a file is in the way/);
  refuses('file/data', /^dataDir: cannot write to .*: a part of the path is not a folder/);
  refuses('trust/data', /^dataDir: .* lies within trust\[0\]/);
  if (process.getuid?.() === 0) return;
  mkdirSync(path.join(config.folder, 'locked'));
  chmodSync(path.join(config.folder, 'locked'), 0o555);
  refuses('locked', /^dataDir: cannot write to .*locked: permission denied/);
});

// With a file size limit of zero, every write fails as it does on a full disk.
t.test('a full dataDir still serves its copies', { skip: process.platform === 'win32' }, async (t) => {
  const config = configOf({ revocations: ['same.json', 'changed.json'] });
  for (const name of config.revocations) {
    save(config.folder, name, batch([name]));
    await cachedSource('revocations', name, config.folder).refresh();
  }
  save(config.folder, 'changed.json', batch(['changed.json', 'new']));
  const script = `
    import { until } from '${new URL('../../support/command.js', import.meta.url)}';
    import { isRevoked, open } from '${new URL('support.js', import.meta.url)}';
    const config = JSON.parse(process.argv[1]);
    for (const refresh of [false, true]) {
      const data = open({ teardown() {} }, config, { refresh });
      const snapshot = await until('snapshot', () => data.snapshot());
      console.log(config.revocations.every((name) => isRevoked(snapshot, name)), data.logged.some(({ level }) => level === 50));
      await data.close();
    }`;
  const command = [process.execPath, '--input-type=module', '--eval', script, JSON.stringify(config)];
  const { stdout } = await promisify(execFile)('sh', ['-c', 'ulimit -f 0; exec "$@"', 'sh', ...command]);
  t.equal(stdout, 'true true\n'.repeat(2), 'in the worker that refreshes and in the others, with a logged error');
});

t.test('a source is read again after an upgrade, although it has not changed', async (t) => {
  const source = cachedSource('valueSets', save(scratch(), 'sets.json', { tests: ['1'] }));
  const current = await source.refresh();
  await new Draft(source.cache, 2).commit({ valueSets: { tests: ['misread'] }, refused: [], cursor: current.cursor });
  t.strictSame(await source.refresh(), current);
});
