// The page's state has no need of a browser. The page is built only as a bundle, so this compiles the one file.
import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import t from 'tap';

const source = readFileSync(new URL('../../decorator/page/party/trip.ts', import.meta.url), 'utf8');
const { code } = transformSync(source, { loader: 'ts' });
const { Trip } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

t.test('the page says that everyone is ready only if every check is cleared', async (t) => {
  const isCleared = (changes, outcome) => {
    const check = { id: '2', status: 'waiting', cleared: false, decided: false, ...changes };
    const trip = new Trip({ checks: [{ id: '1', status: 'not-required', cleared: true }, check] });
    if (outcome) trip.record(check, outcome);
    return trip.isCleared;
  };
  t.equal(isCleared({ qr: undefined }), false, 'a check without a QR code');
  t.equal(isCleared({ qr: {} }, { result: 'CHK', confirmation: 'c' }), false);
  t.equal(isCleared({ qr: {} }, { result: 'OK', confirmation: 'c' }), true, "this device's own OK");
  t.equal(isCleared({ status: 'OK', decided: true }), false, 'refused by staff');
  t.equal(isCleared({ status: 'NOK', decided: true, cleared: true }), true);
});
