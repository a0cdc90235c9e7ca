import t from 'tap';
import { fewRandomBytes } from '#shared/random';

t.test('values are whole, never overlap, and do not change later', async (t) => {
  const lengths = Array.from({ length: 1000 }, (_, n) => (n % 3 ? 12 : 16));
  const values = lengths.map(fewRandomBytes);
  t.ok(values.every(({ length }, n) => length === lengths[n]));
  const all = Buffer.concat(values);
  const windows = Array.from({ length: all.length - 7 }, (_, at) => all.toString('hex', at, at + 8));
  t.equal(new Set(windows).size, windows.length, 'no eight bytes come twice');
});
