import { toHex } from '#certificates/bytes';
import { sha256 } from '#crypto';
import { type Judgement, type JudgeRequest, judge } from '#judging/judge';
import type { Snapshot } from '#judging/snapshot';
import { Mode } from '#shared/protocol/conditions';

/** Judges as the service does, but without a booking. */
export function judgeText(text: string, request: JudgeRequest, snapshot: Snapshot): Judgement {
  if (request.mode !== Mode.structure) return judge(text, request, snapshot);
  // Offline, nobody has announced a hash. The text's own satisfies the check, which then shows nothing.
  const conditions = { ...request.conditions, hash: toHex(sha256(text)) };
  const judgement = judge(text, { ...request, conditions }, snapshot);
  return { ...judgement, results: judgement.results.filter(({ identifier }) => identifier !== 'HASH') };
}
