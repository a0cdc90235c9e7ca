export const MEGABYTE = 2 ** 20;

export const MAX_FILE_BYTES = 20 * MEGABYTE;
export const MAX_PIXELS = 50_000_000;
/** Of a PDF or a TIFF. */
export const MAX_PAGES = 50;
export const MAX_CODES = 1000;
/** Of all the mail messages and ZIP files in one file, together. */
export const MAX_ENCLOSED_FILES = 200;
export const MAX_UNPACKED_BYTES = 60 * MEGABYTE;
export const MAX_SECONDS = 25;
