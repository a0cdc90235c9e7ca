/** A TrueType font in base64. The module is written by `scripts/embed-font.js`. */
declare const font: string;
export default font;
