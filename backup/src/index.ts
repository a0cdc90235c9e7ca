// The library `dcc-validation/backup`.
export { InputError } from '#shared/errors';
export { toPng } from './png.js';
