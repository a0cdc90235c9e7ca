import type { X509Certificate } from 'node:crypto';
import { Gauge } from 'prom-client';
import type { Dependencies } from '#shared/server/dependencies';

const DAY_MS = 86_400_000;
const WARNING_DAYS = 30;

/** Warns now and daily of certificates near their end, and reports each one's end as a metric. Returns how to stop. */
export function watchExpiry(
  certificates: () => [string, X509Certificate][],
  { clock, log, metrics, tls }: Dependencies,
): () => void {
  const ends = (): { certificate: string; end: number }[] =>
    [...certificates(), ...tls.inUse].map(([certificate, { validTo }]) => ({ certificate, end: Date.parse(validTo) }));

  new Gauge({
    name: 'dcc_certificate_expiry_timestamp_seconds',
    help: 'When a certificate that this server uses or publishes expires',
    labelNames: ['certificate'],
    aggregator: 'min',
    registers: [metrics],
    collect() {
      for (const { certificate, end } of ends()) this.set({ certificate }, end / 1000);
    },
  });

  function warn(): void {
    for (const { certificate, end } of ends()) {
      const daysLeft = Math.floor((end - clock()) / DAY_MS);
      if (daysLeft < WARNING_DAYS)
        log.warn({ certificate, daysLeft }, daysLeft < 0 ? 'a certificate has expired' : 'a certificate expires soon');
    }
  }
  warn();
  const daily = setInterval(warn, DAY_MS).unref();
  return () => clearInterval(daily);
}
