import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { loadRevocationFiles } from '#trust-data/revocation/files/load';
import { batchOf, NOW, open } from './support.js';

const many = Array.from({ length: 5000 }, (_, index) => index);
const batches = [batchOf(many), batchOf(['a'], { hashType: 'UCI', note: { text: 'ü "]} \\', list: [1, [{}]] } })];
const lines = (batches) => `${batches.map((batch) => JSON.stringify(batch)).join('\n')}\n`;
const sorted = (batch) => Object.fromEntries(Object.entries(batch).sort(([a], [b]) => a.localeCompare(b)));

function setUp(t) {
  const home = t.testdir();
  const folder = path.join(home, 'index');
  function save(name, content) {
    writeFileSync(path.join(home, name), content);
    return path.join(home, name);
  }
  const load = (files, previous, options) => loadRevocationFiles(files, folder, previous, { now: NOW, ...options });
  return { folder, save, load };
}

t.test('every layout and encoding gives the same index', async (t) => {
  const { folder, save, load } = setUp(t);
  const pretty = JSON.stringify(batches, null, 2);
  const forms = {
    'one line': JSON.stringify(batches),
    pretty,
    'a batch a line': lines(batches),
    'the scope after the entries': lines(batches.map(sorted)),
    'files joined end to end': batches.map((batch) => `\ufeff${JSON.stringify(batch, null, '\t')}`).join(''),
    'escaped slashes and padding': pretty.replaceAll('/', '\\/').replaceAll('=', '\\u003d'),
    'comments and trailing commas': `// It's "a" list [\n${pretty.replace(/\n *[\]}]/g, ', /* } " */ // ]$&')}// End`,
    'CRLF and a BOM': `\ufeff${pretty.replaceAll('\n', '\r\n')}\r\n\r\n`,
    'UTF-16': Buffer.from(`\ufeff${pretty}`, 'utf16le'),
    'UTF-16, big-endian and unmarked': Buffer.from(lines(batches), 'utf16le').swap16(),
  };
  for (const [form, content] of Object.entries(forms)) {
    const { status, entries } = await open(t, folder, await load([save('list.json', content)]));
    t.equal(entries, 5001, form);
    t.ok(many.every((name) => status(name) === 'revoked'));
    t.strictSame([status('a', { type: 'UCI' }), status('a')], ['revoked', 'clear']);
  }
  t.equal((await open(t, folder, await load([save('none.json', '[]')]))).entries, 0);
});

t.test('a value may straddle two reads at any character', async (t) => {
  const { folder, save, load } = setUp(t);
  const text = `/* [ */// "\n${JSON.stringify(batches[1]).replace('"hash"', '/* } */"hash"')}`;
  const files = [...text].map((_, index) => save(`${index}.json`, ' '.repeat(32 * 1024 - index) + text));
  t.equal((await open(t, folder, await load(files))).entries, text.length);
});

t.test('a file cut off anywhere is refused', async (t) => {
  const { save, load } = setUp(t);
  const text = JSON.stringify([batches[1], batchOf(['b'], { kid: null })]);
  const accepted = [];
  for (let length = 1; length < text.length; length++) {
    const error = await load([save('cut.json', text.slice(0, length))]).catch((error) => error);
    if (!/cut\.json, line 1, column \d+: .*cut off/.test(error.message)) accepted.push(length);
  }
  t.strictSame(accepted, []);
});

t.test('a broken file is refused with its name, the place and the cause', async (t) => {
  const { save, load } = setUp(t);
  const good = lines([batchOf(many)]);
  const faults = [
    ['', /line 1, column 1: the file is empty/],
    ['<html>', /line 1, column 1: expected '{' but found '<'/],
    [`${good}\n  {"entries": [{"hash": "short"}]}`, /line 3, column 16: the "hash" of entry 1 must be 16 bytes/],
    [good.replace(batches[0].entries[699].hash, 'short'), /the "hash" of entry 700 must be/],
    [`${good.trim()} x`, new RegExp(`line 1, column ${good.length + 1}: expected`)],
    [good + lines([batchOf(['a'], { country: 'Atlantis' })]), /line 2, .*batch that ends here, "country" must be/],
    [lines([batchOf([], { entries: undefined })]), /"entries" must be an array, but is missing/],
    [lines([batchOf([], { entries: null })]), /expected '\[' but found 'n'/],
    [`[${good},,]`, /line 2, column 2: expected '{' but found ','/],
    [`${good}/* Withdrawn\n${good}`, /line 2, column 1: this comment is never closed/],
    [`${good}/ x`, /line 2, column 1: this is not JSON/],
    [`${'\r'.repeat(5)}<`, /line 6, column 1/],
    [` ${'\r\n'.repeat(20_000)}<`, /line 20001, column 1/],
    [`${good.trim().slice(0, -1)}, "kid": null}`, /"kid" occurs twice/],
    ["{'country': 'DE'}\n", /column 2: this is not JSON/],
    [`{"note": "${'x'.repeat(2 ** 21)}"}`, /does not end within 1 MB/],
  ];
  for (const [content, cause] of faults) {
    const message = new RegExp(`broken\\.json, .*${cause.source}`);
    await t.rejects(load([save('broken.json', content)]), { name: 'InputError', message }, cause.source);
  }
  const file = save('gone.json', '[]');
  await t.rejects(load([path.dirname(file)]), { name: 'InputError', message: /is not a file/ });
  rmSync(file);
  await t.rejects(load([file]), { name: 'InputError', message: /gone\.json cannot be read/ });
});

t.test('only changed files are read again', async (t) => {
  const { folder, save, load } = setUp(t);
  const steady = save('steady.json', lines([batchOf(['a'])]));
  const expired = save('expired.json', lines([batchOf(['x'], { expires: '2029-01-01T00:00:00Z' })]));
  const changing = save('changing.json', lines([batchOf(['b']), batchOf(['c'])]));
  const first = await load([steady, expired, changing]);
  t.strictSame(await load([steady, expired, changing], first), first);

  const text = lines([batchOf(['c', 'd'])]);
  save('changing.json', text);
  const progress = [];
  const second = await load([steady, expired, changing], first, { onProgress: (...report) => progress.push(report) });
  t.strictSame(progress, [[text.length, text.length]]);
  const revokedIn = async (manifest) => {
    const { status } = await open(t, folder, manifest);
    return [...'abcdx'].filter((name) => status(name) === 'revoked').join('');
  };
  t.equal(await revokedIn(second), 'acd');
  t.equal(await revokedIn(await load([changing], second)), 'cd');

  save('changing.json', text.slice(0, -5));
  await t.rejects(load([steady, changing], second), /cut off/);
  t.equal(await revokedIn(second), 'acd', 'a failure changes nothing');

  rmSync(path.join(folder, second.segments[0].entries.name));
  t.equal(await revokedIn(await load([steady], second)), 'a', 'a damaged index is built afresh');
});

t.test('a file that changes while it is read is refused', async (t) => {
  const { save, load } = setUp(t);
  const file = save('growing.json', lines(Array(8).fill(batchOf(many))));
  const onProgress = () => appendFileSync(file, '\n');
  await t.rejects(load([file], undefined, { onProgress }), /growing\.json changed while it was being read/);
});
