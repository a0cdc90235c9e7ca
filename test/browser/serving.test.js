// How the page's files are served. These need no browser.
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { startStack } from '../support/stack.js';

const { V, D } = await startStack(t);

t.test('the page may load and call nothing but its own servers', async (t) => {
  const policy = (await fetch(`${D}/check-in`)).headers.get('content-security-policy').split('; ');
  for (const directive of ["default-src 'none'", `connect-src 'self' ${D} ${V}`, "frame-ancestors 'none'"]) {
    t.ok(policy.includes(directive), directive);
  }
  t.notMatch(policy.join(), /'unsafe-/);
});

t.test('a script is compressed on request, and not sent twice', async (t) => {
  const get = (headers) => fetch(`${D}/check-in/element.js`, { headers });
  const [zipped, plain] = [await get({ 'accept-encoding': 'gzip' }), await get({ 'accept-encoding': 'gzip;q=0' })];
  t.strictSame([zipped.headers.get('content-encoding'), plain.headers.get('content-encoding')], ['gzip', null]);
  t.equal(await zipped.text(), await plain.text());
  t.equal((await get({ 'if-none-match': plain.headers.get('etag') })).status, 304);
});

t.test('the scripts that load before a file is chosen stay under 100 KB', async (t) => {
  const names = new Set(['page.js']);
  let bytes = 0;
  for (const name of names) {
    const script = await (await fetch(`${D}/check-in/${name}`)).text();
    bytes += gzipSync(script).length;
    for (const [, imported] of script.matchAll(/(?:from|import)"\.\/([^"]+)"/g)) names.add(imported);
  }
  t.ok(names.size > 1 && bytes < 100_000, `${names.size} scripts, ${bytes} bytes`);
});

t.test('nothing else is served', async (t) => {
  for (const name of ['page.html', '.tsbuildinfo', '..%2Fcli%2Fmain.js', '..%2F..%2Fpackage.json', 'constructor']) {
    t.equal((await fetch(`${D}/check-in/${name}`)).status, 404, name);
  }
  t.match(await (await fetch(`${D}/check-in/licences.txt`)).text(), /@noble\/curves.*MIT License/s);
});
