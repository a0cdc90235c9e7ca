// npm run bench:revocation [-- MILLIONS…]. docs/revocation.md explains the figures.
import { measureFilters } from './filters.js';
import { measureIndex } from './index.js';
import { printTable, readSizes } from './report.js';

const words = process.argv.slice(2);
const sizes = readSizes(words.length > 0 ? words : ['0.8', '8', '80']);

await printTable(
  'Entries',
  sizes.map((entries) => [`${entries / 1e6} million`, (folder) => measureIndex(folder, entries)]),
);
await printTable(
  'Bloom filters a chunk',
  [1, 10, 100].map((expiries) => [expiries, (folder) => measureFilters(folder, expiries)]),
);
