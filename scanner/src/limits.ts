export const MAX_FILE_BYTES = 20 * 1024 * 1024;
export const MAX_PIXELS = 50_000_000;
export const MAX_PDF_PAGES = 50;
