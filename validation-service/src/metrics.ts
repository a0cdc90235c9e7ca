import { Counter, Gauge, type Registry } from 'prom-client';
import type { CheckResult, Verdict } from '#shared/protocol/results';
import type { TrustData } from '#trust-data/sources/trust-data';

export type CountVerdict = (result: Verdict, reasons: CheckResult[]) => void;

/** Totals only. Nothing here tells providers apart, or ties a reason to a booking. */
export function registerMetrics(registry: Registry, trustData: TrustData): CountVerdict {
  const registers = [registry];
  new Gauge({
    name: 'dcc_source_age_seconds',
    help: 'Time since a source was last known to be current',
    labelNames: ['source'],
    aggregator: 'max',
    registers,
    collect() {
      for (const { source, seconds } of trustData.ages()) this.set({ source }, seconds);
    },
  });
  new Gauge({
    name: 'dcc_source_warnings',
    help: 'Likely mistakes in the trust data that has loaded',
    labelNames: ['source', 'kind'],
    aggregator: 'max',
    registers,
    collect() {
      this.reset();
      for (const { source, kind } of trustData.warnings()) this.inc({ source, kind });
    },
  });
  const verdicts = new Counter({
    name: 'dcc_verdicts_total',
    help: 'Verdicts given',
    labelNames: ['result'],
    registers,
  });
  const failures = new Counter({
    name: 'dcc_failed_checks_total',
    help: 'Checks and rules that did not pass',
    labelNames: ['identifier'],
    registers,
  });

  return (result, reasons) => {
    verdicts.inc({ result });
    for (const { identifier } of reasons) failures.inc({ identifier });
  };
}
