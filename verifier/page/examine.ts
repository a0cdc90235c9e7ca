// One certificate's verdict, with all that its screen may show.
import type { Holder } from '#certificates/credential';
import { type Description, describe } from '#certificates/description';
import { peekCredential } from '#certificates/formats';
import { Mode } from '#shared/protocol/conditions';
import type { CheckResult, Verdict } from '#shared/protocol/results';
import { formatTime, toSeconds } from '#shared/protocol/time';
import type { OfflineVerifier } from '#verifier/offline/index';
import { toRequest } from '#verifier/request';
import { lacksDestination, type Presets, toOptions } from './presets.js';

export interface Examination {
  text: string;
  result: Verdict;
  results: CheckResult[];
  /** How far the checks went. */
  mode: Mode;
  /** The language of the reasons. */
  lang: string;
  /** False also when the device has no signers yet. Then nothing that the certificate says can be believed. */
  isAuthentic: boolean;
  /** Missing if the certificate cannot be read. */
  content?: Description & { holder: Holder };
  /** What a rule reads, by path. */
  valuesFor(rule: string): [path: string, value: unknown][];
}

export const NO_DESTINATION: CheckResult = {
  identifier: 'NODESTINATION',
  result: 'CHK',
  type: 'DestinationAcceptance',
  details: '',
};

export async function examine(
  verifier: OfflineVerifier,
  text: string,
  presets: Presets,
  lang: string,
): Promise<Examination> {
  const options = { ...toOptions(presets), lang };
  const { result, results, payload, certificate } = await verifier.verify(text, options);
  const isAuthentic = results.some((check) => check.identifier === 'SIGNATURE' && check.result === 'OK');
  const credential = peekCredential(text);
  const content = credential && { ...(certificate ?? describe(credential)), holder: credential.holder };
  const { mode, conditions } = toRequest(options);
  const external = {
    validationClock: conditions.validationClock,
    iat: credential && formatTime(toSeconds(credential.issuedAt * 1000)),
    exp: content?.expiresAt,
  };
  const data = { payload: payload ?? certificate?.payload, external };
  const isIncomplete = lacksDestination(presets) && result !== 'NOK';
  return {
    text,
    result: isIncomplete ? 'CHK' : result,
    results: isIncomplete ? [...results, NO_DESTINATION] : results,
    mode: isAuthentic ? mode : Mode.structure,
    lang,
    isAuthentic,
    content,
    valuesFor: (rule) => verifier.pathsReadBy(rule).map((path) => [path, valueAt(data, path)]),
  };
}

const valueAt = (data: unknown, path: string): unknown =>
  path.split('.').reduce((value, key) => (Object.hasOwn(Object(value), key) ? Object(value)[key] : undefined), data);
