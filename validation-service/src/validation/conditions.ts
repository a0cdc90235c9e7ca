import { Type } from '@sinclair/typebox';
import { TypeCompiler } from '@sinclair/typebox/compiler';
import type { Claims } from '#identity/jwt';
import { Mode, ReceivedConditions } from '#shared/protocol/conditions';
import { explain } from '#shared/protocol/explain';
import { Problem } from '#shared/protocol/problem';
import { parseTime } from '#shared/protocol/time';

const Request = Type.Object({ t: Type.Enum(Mode), vc: ReceivedConditions });
const compiled = TypeCompiler.Compile(Request);

const invalid = (detail = ''): Problem => new Problem('invalid-conditions', `In the access token, ${detail}`);

/** What an access token asks to have checked. */
export function readConditions(claims: Claims): { mode: Mode; conditions: ReceivedConditions } {
  if (!compiled.Check(claims)) throw invalid(explain(Request, claims, 'the claims'));
  const { t: mode, vc } = claims;
  for (const member of ['validationClock', 'validFrom', 'validTo'] as const) {
    if (parseTime(vc[member]) === undefined) throw invalid(`vc.${member}: expected an ISO 8601 time with an offset`);
  }
  if (mode === Mode.full && !vc.coa?.trim()) throw invalid('vc.coa: is needed in mode 2');
  if (mode === Mode.structure && !vc.hash?.trim()) throw invalid('vc.hash: is needed in mode 0');
  return { mode, conditions: vc };
}
