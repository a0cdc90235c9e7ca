export { type Batch, readBatch } from './batch.js';
export { loadRevocationFiles } from './files/load.js';
export { type RevocationManifest, removeUnused } from './manifest.js';
export { openRevocations, type Revocations } from './open.js';
export { type IndexUpdate, updateIndex } from './segments/update.js';
export { loadRevocationService } from './service/load.js';
export { DamagedIndexError } from './stored-file.js';
