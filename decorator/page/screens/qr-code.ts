import { type BitMatrix, create } from '#bundled/qrcode';
import { svg } from '#ui/dom';

/** The standard asks for this many white modules all round. */
const MARGIN = 4;

/** Gives undefined if the text is too long for a QR code. The upload and the deep link still work then. */
export function qrCode(text: string, label: string): SVGElement | undefined {
  let modules: BitMatrix;
  try {
    // A screen does not get scratched, and the lowest level makes the largest modules.
    ({ modules } = create(text, { errorCorrectionLevel: 'L' }));
  } catch {
    return undefined;
  }
  const { size, data } = modules;
  const squares = Array.from(data, (dark, at) => (dark ? `M${at % size} ${Math.floor(at / size)}h1v1h-1z` : ''));
  const viewBox = [-MARGIN, -MARGIN, size + 2 * MARGIN, size + 2 * MARGIN].join(' ');
  return svg('svg', { class: 'qr', viewBox, role: 'img', 'aria-label': label }, svg('path', { d: squares.join('') }));
}
