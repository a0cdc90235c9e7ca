import { isChunk } from '#certificates/shc/carriers';
import { recogniseUnjudged } from '#certificates/unjudged';
import { readPixels } from '#scanner/pixels';
import { certificatesAmong } from '#wallet/certificates';
import type { Problem } from './sources.js';

/** A long health card has several codes, which are shown one after another. `chunks` collects them. */
export async function readFrame(
  video: HTMLVideoElement,
  chunks: Set<string>,
): Promise<{ certificates: string[]; problem?: Problem }> {
  const { videoWidth: width, videoHeight: height } = video;
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = width > 0 && canvas.getContext('2d', { willReadFrequently: true });
  if (!context) return { certificates: [] };
  context.drawImage(video, 0, 0);
  const codes = await readPixels(context.getImageData(0, 0, width, height));
  for (const code of codes.filter(isChunk)) chunks.add(code);
  const certificates = certificatesAmong([...chunks, ...codes]);
  return {
    certificates,
    problem: codes.map(recogniseUnjudged).find(Boolean) ?? (codes.length ? 'otherCode' : undefined),
  };
}
