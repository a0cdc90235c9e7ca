// Gets certificates from a file, the camera or the clipboard. The readers are fetched when they are first needed.
import { ScanError, type ScanErrorCode } from '#scanner/errors';
import { MAX_FILE_BYTES } from '#scanner/limits';
import { readCodes } from '#scanner/read-codes';
import type { CheckInBooking } from '#shared/protocol/messages';
import { certificatesAmong } from '#wallet/certificates';
import type { Flow } from './card.js';
import { camera } from './screens/camera.js';
import { busy } from './screens/notice.js';
import { paste } from './screens/paste.js';
import { type Picked, type Problem, type Source, start } from './screens/start.js';

/** Asks until there is at least one certificate. */
export async function pickCertificates(flow: Flow, booking: CheckInBooking): Promise<string[]> {
  let picked: Picked;
  while (!Array.isArray(picked)) {
    const problem = picked;
    picked = await pickFrom(await flow.ask<Source>((answer) => start(booking, problem, answer)), flow);
  }
  return picked;
}

async function pickFrom(source: Source, flow: Flow): Promise<Picked> {
  if (source === 'camera') return flow.ask(camera);
  if (source === 'paste') {
    const text = await flow.ask<string | undefined>(paste);
    if (text === undefined) return undefined;
    const picked = await pickFrom([new Blob([text])], flow);
    return Array.isArray(picked) || picked === 'noReader' ? picked : 'notCertificateText';
  }
  flow.show(busy('reading', 0));
  const picks: (string[] | Problem)[] = [];
  for (const file of source) picks.push(await readFile(file));
  const certificates = picks.filter((picked) => Array.isArray(picked)).flat();
  return certificates.length ? [...new Set(certificates)] : picks[0];
}

const PROBLEMS: Record<ScanErrorCode, Problem> = {
  NO_CODE: 'noCode',
  DAMAGED_PICTURE: 'unreadable',
  DAMAGED_PDF: 'unreadable',
  UNSUPPORTED_FILE: 'unreadable',
  LOCKED_PDF: 'locked',
  TOO_LARGE: 'tooLarge',
  TOO_MANY_PIXELS: 'tooLarge',
  TOO_MANY_PAGES: 'tooLarge',
};

async function readFile(file: Blob): Promise<string[] | Problem> {
  if (file.size > MAX_FILE_BYTES) return 'tooLarge';
  // A dropped folder, or a file that has since been removed, fails here.
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) return 'unreadable';
  try {
    const certificates = certificatesAmong(await readCodes(new Uint8Array(bytes)));
    return certificates.length ? certificates : 'otherCode';
  } catch (error) {
    return error instanceof ScanError ? PROBLEMS[error.code] : 'noReader';
  }
}
