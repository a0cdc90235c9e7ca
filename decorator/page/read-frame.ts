import { readPixels } from '#scanner/pixels';
import { certificatesAmong } from '#wallet/certificates';

export async function readFrame(video: HTMLVideoElement): Promise<{ certificates: string[]; hasOtherCode: boolean }> {
  const { videoWidth: width, videoHeight: height } = video;
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = width > 0 && canvas.getContext('2d', { willReadFrequently: true });
  if (!context) return { certificates: [], hasOtherCode: false };
  context.drawImage(video, 0, 0);
  const codes = await readPixels(context.getImageData(0, 0, width, height));
  const certificates = certificatesAmong(codes);
  return { certificates, hasOtherCode: codes.length > certificates.length };
}
