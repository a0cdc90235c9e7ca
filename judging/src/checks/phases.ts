import type { CheckResult } from '#shared/protocol/results';

/** The phases of the booking guidelines (7.2), in their order. */
const TITLES: Record<CheckResult['type'], string> = {
  TechnicalVerification: 'Technical verification',
  IssuerInvalidation: 'Issuer invalidation',
  DestinationAcceptance: 'Destination acceptance',
  TravellerAcceptance: 'Traveller acceptance',
};

/** Leaves out the phases in which nothing ran. */
export function groupByPhase(results: readonly CheckResult[]): { title: string; results: CheckResult[] }[] {
  return Object.entries(TITLES)
    .map(([type, title]) => ({ title, results: results.filter((result) => result.type === type) }))
    .filter((phase) => phase.results.length > 0);
}
