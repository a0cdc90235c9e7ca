// The library `dcc-validation/backup`.
export { InputError } from '#shared/errors';
export { capture } from './capture/capture.js';
export { toPdf } from './pdf/pdf.js';
export { toPng } from './png.js';
