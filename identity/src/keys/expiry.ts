import type { X509Certificate } from 'node:crypto';
import { Gauge } from 'prom-client';
import { DAY_MS } from '#shared/protocol/time';
import type { Dependencies } from '#shared/server/dependencies';

export const WARNING_DAYS = 30;

export const daysLeftOf = ({ validTo }: X509Certificate, now: number): number =>
  Math.floor((Date.parse(validTo) - now) / DAY_MS);

/** Warns now and daily of certificates near their end, and reports each one's end as a metric. Returns how to stop. */
export function watchExpiry(
  certificates: () => [string, X509Certificate][],
  { clock, log, metrics, tls }: Dependencies,
): () => void {
  const inUse = (): [string, X509Certificate][] => [...certificates(), ...tls.inUse];

  new Gauge({
    name: 'dcc_certificate_expiry_timestamp_seconds',
    help: 'When a certificate that this server uses or publishes expires',
    labelNames: ['certificate'],
    aggregator: 'min',
    registers: [metrics],
    collect() {
      for (const [certificate, { validTo }] of inUse()) this.set({ certificate }, Date.parse(validTo) / 1000);
    },
  });

  function warn(): void {
    for (const [certificate, x509] of inUse()) {
      const daysLeft = daysLeftOf(x509, clock());
      if (daysLeft < WARNING_DAYS)
        log.warn({ certificate, daysLeft }, daysLeft < 0 ? 'a certificate has expired' : 'a certificate expires soon');
    }
  }
  warn();
  const daily = setInterval(warn, DAY_MS).unref();
  return () => clearInterval(daily);
}
