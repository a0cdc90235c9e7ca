// Runs in Node and, bundled, in Chromium. It takes and gives JSON text, which is the quickest way into a page.
import { judge } from '#judging/judge';
import { buildSnapshot } from '#judging/snapshot';

/** About one certificate in ten is revoked by its hashes, so a hash that differs changes verdicts. */
const byHash = ({ hashes }) => (hashes.some(({ hash }) => hash[0] < 8) ? 'revoked' : 'clear');

export function judgeAll(json) {
  const { cases, ...contents } = JSON.parse(json);
  const snapshot = buildSnapshot({ ...contents, providerRules: new Map(), revocations: [byHash], unrestricted: [] });
  return JSON.stringify(cases.map(([text, request]) => judge(text, request, snapshot)));
}
