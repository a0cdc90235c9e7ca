import { rmSync, symlinkSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { loadOnce } from '#trust-data/sources/load-once';
import { createIssuer, rule } from '../../support/certificates.js';
import { scratch, until } from '../../support/command.js';
import { savedAs } from '../../support/saved-as.js';
import {
  batch,
  cachedSource,
  configOf,
  failsWith,
  isRevoked,
  keyList,
  kidsOf,
  open,
  save,
  valueSet,
} from './support.js';

const [anna, ben, carl] = await Promise.all([createIssuer(), createIssuer(), createIssuer()]);

t.test('a folder is read recursively, and what is plainly no data is passed over', async (t) => {
  const folder = scratch();
  save(folder, 'trust/a.PEM', anna.certificate.toString());
  save(folder, 'trust/deep/er/b', ben.certificate.raw);
  save(folder, 'trust/list.json', [...keyList(carl), { kid: 'AAAAAAAAAAA=', publicKey: 'AAAA' }]);
  save(folder, 'trust/README.md', '{ notes');
  save(folder, 'trust/.git/config', '[core]');
  symlinkSync('..', path.join(folder, 'trust/deep/loop'));
  const { signers, refused } = await cachedSource('trust', 'trust', folder).refresh();
  t.same(kidsOf(signers), kidsOf([anna, ben, carl]));
  t.match(refused, [/list\.json: signer AAAAAAAAAAA=/, /README\.md: passed over/]);
  t.equal(refused.length, 2);
});

t.test('rules load whole or not at all', async (t) => {
  const folder = scratch();
  save(folder, 'rules/one/rule.json', rule());
  save(folder, 'rules/one/tests/test001.json', { payload: {}, external: {}, expected: true });
  const source = cachedSource('rules', 'rules', folder);
  t.equal((await source.refresh()).rules.length, 1);

  save(folder, 'rules/more.json', [rule({ Identifier: 'VR-NL-0002' })]);
  for (const [content, cause] of [
    ['{\n"Identifier": "VR', /two\.json: not valid JSON \(line 2\)/],
    ['', /two\.json: the file is empty/],
    [rule({ ValidTo: 'soon' }), /two\.json: rule VR-NL-0001: ValidTo must be/],
  ]) {
    save(folder, 'rules/two.json', content);
    await failsWith(t, source, cause);
  }
  truncateSync(path.join(folder, 'rules/two.json'), 33 * 2 ** 20);
  await failsWith(t, source, /two\.json: larger than/);
  rmSync(path.join(folder, 'rules/two.json'));
  t.equal((await source.refresh()).rules.length, 2);
});

t.test('an empty trust list replaces no full one, alone or among others', async (t) => {
  const folder = scratch();
  save(folder, 'trust/a.json', keyList(anna));
  save(folder, 'trust/b.json', keyList(ben));
  save(folder, 'trust/later.json', []);
  const [one, all] = ['trust/a.json', 'trust'].map((name) => cachedSource('trust', name, folder));
  await Promise.all([one.refresh(), all.refresh()]);
  for (const empty of [[], { keys: [] }, [{ kid: anna.kid, publicKey: 'AAAA' }]]) {
    save(folder, 'trust/a.json', empty);
    for (const source of [one, all]) await failsWith(t, source, /a\.json: turned up empty/);
  }
  save(folder, 'trust/a.json', keyList(carl));
  t.same(kidsOf((await all.refresh()).signers), kidsOf([ben, carl]), 'a list that was always empty is no obstacle');
});

t.test('no fault of a revocation folder un-revokes', async (t) => {
  const folder = scratch();
  const lines = ['a', 'b'].map((name) => JSON.stringify(batch([name]))).join('\n');
  const file = save(folder, 'revoked/batches', lines);
  save(folder, 'revoked/notes.txt', 'Ask the ministry for new ones.');
  const source = cachedSource('revocations', 'revoked', folder);
  await source.refresh();

  for (const content of [lines.slice(0, -9), '', ' \n', gzipSync(lines), '<html>Bad gateway</html>']) {
    save(folder, 'revoked/batches', content);
    await failsWith(t, source, /batches/);
  }
  rmSync(file);
  await failsWith(t, source, /revoked: turned up empty, so the last copy \(2 revocations\) stays in use/);
  rmSync(path.dirname(file), { recursive: true });
  await failsWith(t, source, /revoked: no such file or folder/);
  t.same(await source.revokedOf(['a', 'b', 'c']), ['a', 'b']);

  save(folder, 'revoked/batches', batch(['b', 'c']));
  await source.refresh();
  t.same(await source.revokedOf(['a', 'b', 'c']), ['b', 'c']);
  save(folder, 'revoked/batches', []);
  await source.refresh();
  t.same(await source.revokedOf(['a', 'b', 'c']), [], 'a file that says so does');
});

t.test('files give the same however they were saved', async (t) => {
  const texts = {
    trust: anna.certificate.toString(),
    rules: JSON.stringify(rule(), null, 2),
    valueSets: JSON.stringify(valueSet('tests', 'é'), null, 2),
    revocations: JSON.stringify(batch(['a']), null, 2),
  };
  for (const form of Object.keys(savedAs(''))) {
    const config = configOf();
    for (const [role, text] of Object.entries(texts)) {
      save(config.folder, `${role}/file`, savedAs(text)[form]);
      config[role] = [role];
    }
    const { snapshot, close } = await loadOnce(config);
    const rules = snapshot.acceptanceRules.select('NL', { clock: Date.now() / 1000, entryType: 'v' });
    t.same(
      [[...snapshot.signers.keys()], rules.length, snapshot.valueSets, isRevoked(snapshot, 'a')],
      [[anna.kid], 1, { tests: ['é'] }, true],
      form,
    );
    await close();
  }
});

t.test('a mistake in the configuration names its key', async (t) => {
  const key = save(scratch(), 'key.pem', anna.certificate.toString());
  for (const [changes, message] of [
    [{ trust: [{ revocationService: 'http://127.0.0.1' }] }, /^trust\[0\]: a revocationService source cannot stand/],
    [{ rules: [key, { path: key, pinnedKey: key }] }, /^rules\[1\]: pinnedKey has no use here/],
    [{ trust: [{ path: key, pinnedKey: 'none.pem' }] }, /^trust\[0\]\.pinnedKey: none\.pem: no such file/],
    [{ trust: ['ftp://127.0.0.1/list'] }, /^trust\[0\]: neither a path nor an http\(s\) URL/],
    [{ providers: [{ identity: 'x', rules: ['https://'] }] }, /^providers\[0\]\.rules\[0\]: not a valid URL/],
  ]) {
    await t.rejects(loadOnce(configOf(changes)), { name: 'InputError', message });
  }
});

t.test('a value set that a rule reads and no source gives is named', async (t) => {
  const config = configOf({ rules: ['rules.json'], valueSets: ['sets.json'] });
  const Logic = { and: ['tests', 'vaccines'].map((id) => ({ in: ['1', { var: `external.valueSets.${id}` }] })) };
  save(
    config.folder,
    'rules.json',
    ['VR-1', 'VR-2'].map((Identifier) => rule({ Identifier, Logic })),
  );
  save(config.folder, 'sets.json', valueSet('tests', '1'));
  const expected = ['value set vaccines is not loaded, so rules that read it, such as VR-1, give CHK'];
  t.strictSame((await loadOnce(config)).refused, expected);

  const data = open(t, config);
  await until('a snapshot', data.snapshot);
  t.strictSame(
    data.logged.filter(({ kind }) => kind === 'missing-value-set').map(({ msg }) => msg),
    [`rules[0]: ${expected[0]}`],
  );
});
