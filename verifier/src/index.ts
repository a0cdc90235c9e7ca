// The library `dcc-validation/verify`.
import { Type } from '@sinclair/typebox';
import type { Judgement, JudgeRequest } from '#judging/judge';
import { ScanError } from '#scanner/errors';
import { scanCertificates } from '#scanner/scan-certificates';
import type { ScanOptions } from '#scanner/scan-file';
import { InputError } from '#shared/errors';
import { Mode } from '#shared/protocol/conditions';
import { explain } from '#shared/protocol/explain';
import { Source } from '#trust-data/sources/config';
import { loadOnce } from '#trust-data/sources/load-once';
import { type AcceptedDays, findAcceptedDays } from './accepted-days.js';
import { judgeText } from './judge-text.js';
import { toRequest, type VerifyOptions } from './request.js';

export type { Judgement, VerifyOptions };
export { InputError, ScanError };

/** Each is a list of sources as in the service's configuration. Paths are relative to the working directory. */
export interface VerifierSources {
  trust?: Source[];
  rules?: Source[];
  valueSets?: Source[];
  revocations?: Source[];
}

const list = Type.Optional(Type.Array(Source));
/** Closed, because a misspelt `revocations` or `pinnedKey` would otherwise pass certificates in silence. */
const SOURCES = Type.Object(
  { trust: list, rules: list, valueSets: list, revocations: list },
  { additionalProperties: false },
);

export interface FileOptions extends VerifyOptions, ScanOptions {
  /** Adds to each judgement the first run of days, within the next 400, on which the verdict is `OK` at noon UTC. */
  days?: boolean;
}

export type FileJudgement = Judgement & Partial<AcceptedDays>;

export interface Verifier {
  /** The signers and files that were left out, and why, and the value sets that rules need and lack. */
  refused: string[];
  /** Judges `HC1:` or `shc:/` text, or a health card's JWS. A bad certificate is a `NOK`; only a bad option throws. */
  verify(text: string, options?: VerifyOptions): Judgement;
  /**
   * Judges every certificate in a file, and throws ScanError if there is none. A code beside them that cannot be read
   * adds a last judgement, `CHK` for `UNREADABLE`. `password` opens a locked PDF.
   */
  verifyFile(bytes: Uint8Array, options?: FileOptions): Promise<FileJudgement[]>;
  /** Frees the revocation index. */
  close(): Promise<void>;
}

/** What cannot be read may be a certificate that would fail, so the file as a whole must not pass. */
function unreadable(count: number): Judgement {
  const details = `${count} more ${count > 1 ? 'codes or attachments' : 'code or attachment'} in the file could not be read.`;
  return {
    result: 'CHK',
    results: [{ identifier: 'UNREADABLE', result: 'CHK', type: 'TechnicalVerification', details }],
  };
}

/**
 * Loads trust data once, to judge any number of certificates offline. Throws InputError if a source is unusable.
 *
 * @example
 * const verifier = await createVerifier({ trust: ['signers.pem'], rules: ['rules/'] });
 * const { result, results } = verifier.verify('HC1:6BF…', { to: 'NL', familyName: 'Müller' });
 * await verifier.close();
 */
export async function createVerifier(sources: VerifierSources = {}): Promise<Verifier> {
  const mistake = explain(SOURCES, sources, 'sources');
  if (mistake) throw new InputError(mistake);
  const { trust = [], rules = [], valueSets = [], revocations = [] } = sources;
  const loaded = await loadOnce({ trust, rules, valueSets, revocations, folder: process.cwd(), unrestricted: [] });
  let isClosed = false;

  function judge(text: string, request: JudgeRequest): Judgement {
    if (isClosed) throw new Error('the verifier is closed');
    if (typeof text !== 'string')
      throw new InputError("verify takes a certificate's text; a file's bytes go to verifyFile");
    if (request.mode !== Mode.structure && !trust.length)
      throw new InputError('trust is needed, except in structure mode');
    return judgeText(text, request, loaded.snapshot);
  }

  const verify: Verifier['verify'] = (text, options = {}) => judge(text, toRequest(options));

  return {
    refused: loaded.refused,
    verify,
    async verifyFile(bytes, { password, days, ...options } = {}) {
      const { codes, unread } = await scanCertificates(bytes, { password });
      const judgements = codes.map((text) => ({
        ...verify(text, options),
        ...(days && findAcceptedDays(options, (request) => judge(text, request))),
      }));
      return unread ? [...judgements, unreadable(unread)] : judgements;
    },
    async close() {
      if (isClosed) return;
      isClosed = true;
      await loaded.close();
    },
  };
}
