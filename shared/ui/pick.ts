// Gets certificates from a file, the camera or the clipboard. The readers are fetched when they are first needed.
import { isChunk, joinChunks } from '#certificates/shc/carriers';
import { recogniseUnjudged } from '#certificates/unjudged';
import { ScanError, type ScanErrorCode } from '#scanner/errors';
import { MAX_FILE_BYTES } from '#scanner/limits';
import { scanFile } from '#scanner/scan-file';
import { certificatesAmong } from '#wallet/certificates';
import type { Flow } from './card.js';
import { spinner } from './components.js';
import { camera } from './screens/camera.js';
import { partlyRead } from './screens/partly-read.js';
import { password } from './screens/password.js';
import { paste } from './screens/paste.js';
import type { Picked, Problem, Source } from './sources.js';

const ABOUT_FILES: Problem[] = ['noCode', 'otherCode', 'unreadable', 'tooLarge', 'locked'];

export async function pickFrom(source: Source, flow: Flow): Promise<Picked> {
  if (source === 'camera') return flow.ask(camera);
  if (source === 'paste') {
    const text = await flow.ask<string | undefined>(paste);
    if (text === undefined) return undefined;
    const picked = await pickFrom([new Blob([text])], flow);
    return typeof picked === 'string' && ABOUT_FILES.includes(picked) ? 'notCertificateText' : picked;
  }
  const readings: Reading[] = [];
  for (const file of source) readings.push(await readFile(file, flow));
  // The chunks of one health card may be in several files.
  const codes = joinChunks(readings.flatMap((reading) => reading.codes ?? []));
  const certificates = certificatesAmong(codes);
  const problem = readings.find((reading) => reading.problem)?.problem;
  if (!certificates.length)
    return problem ?? codes.map(recogniseUnjudged).find(Boolean) ?? (source.length ? 'otherCode' : undefined);
  const isPartial = problem !== undefined || codes.some(isChunk);
  return !isPartial || (await flow.ask(partlyRead)) ? certificates : undefined;
}

/** A file has both if one code in it can be read and another cannot. */
interface Reading {
  codes?: string[];
  problem?: Problem;
}

const PROBLEMS: Record<ScanErrorCode, Problem> = {
  NO_CODE: 'noCode',
  DAMAGED_PICTURE: 'unreadable',
  DAMAGED_PDF: 'unreadable',
  DAMAGED_CONTAINER: 'unreadable',
  UNSUPPORTED_FILE: 'unreadable',
  LOCKED_PDF: 'locked',
  TOO_LARGE: 'tooLarge',
  TOO_MANY_PIXELS: 'tooLarge',
  TOO_MANY_PAGES: 'tooLarge',
  TOO_MANY_CODES: 'tooLarge',
  TOO_MANY_FILES: 'tooLarge',
  TOO_COMPLEX: 'tooLarge',
};

/** Asks for a locked PDF's password until it is right, or the user goes back. */
async function readFile(file: Blob, flow: Flow): Promise<Reading> {
  for (let typed: string | undefined; ; ) {
    flow.show({ step: 0, draw: ({ t, title }) => [spinner(title(t.reading))] });
    const reading = await scan(file, typed);
    if (reading.problem !== 'locked') return reading;
    typed = await flow.ask(password(typed !== undefined));
    if (typed === undefined) return reading;
  }
}

async function scan(file: Blob, password: string | undefined): Promise<Reading> {
  if (file.size > MAX_FILE_BYTES) return { problem: 'tooLarge' };
  // A dropped folder, or a file that has since been removed, fails here.
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) return { problem: 'unreadable' };
  try {
    const { codes, unread } = await scanFile(new Uint8Array(bytes), { password });
    return unread ? { codes, problem: 'noCode' } : { codes };
  } catch (error) {
    return { problem: error instanceof ScanError ? PROBLEMS[error.code] : 'noReader' };
  }
}
