import fc from 'fast-check';
import t from 'tap';
import { certificateProperties } from './certificates.js';
import { formatProperties } from './formats.js';
import { nameProperties } from './names.js';

for (const [name, property] of Object.entries({ ...certificateProperties, ...formatProperties, ...nameProperties })) {
  t.doesNotThrow(() => fc.assert(property, { seed: 2021, numRuns: 300 }), name);
}
