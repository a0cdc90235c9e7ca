import { DAY_SECONDS } from '#shared/protocol/time';
import { printable } from '#shared/text';
import { configWarnings, reportSources, type SourceReport } from '#trust-data/sources/report';
import { loadServiceConfig } from '#validation-service/config';
import { ProgressBar } from '../progress-bar.js';

export interface Flags {
  config: string;
  refresh: boolean;
  json?: boolean;
}

const UNITS = [
  ['d', DAY_SECONDS],
  ['h', 3600],
  ['min', 60],
] as const;

/** Gives the exit status. */
export async function run({ config: file, refresh, json }: Flags): Promise<number> {
  const config = await loadServiceConfig(file);
  const bar = new ProgressBar();
  const onProgress = bar.show.bind(bar);
  const reports: SourceReport[] = [];
  for await (const report of reportSources(config, { refresh, onProgress })) {
    bar.clear();
    reports.push(report);
    console.log((json ? [JSON.stringify(report)] : linesOf(report)).map(printable).join('\n'));
  }
  if (!reports.length) console.error('The configuration names no sources.');
  for (const warning of configWarnings(config)) console.error(`warning: ${warning}`);
  return reports.every(({ copy, error }) => copy && !copy.stale && !error) ? 0 : 1;
}

function linesOf({ source, location, copy, warnings, error }: SourceReport): string[] {
  const line = (label: string, text: string) => `  ${label.padEnd(9)}${text}`;
  return [
    `${source}  ${location}`,
    line('holds', copy?.holds ?? 'nothing: it has not loaded'),
    ...(copy ? [line('age', durationOf(copy.ageSeconds) + (copy.stale ? ', STALE' : ''))] : []),
    ...(copy?.refused ?? []).map((reason) => line('refused', reason)),
    ...warnings.map((warning) => line('warning', warning)),
    ...(error ? [line('failed', error)] : []),
  ];
}

function durationOf(seconds: number): string {
  const [unit, length] = UNITS.find(([, length]) => seconds >= 2 * length) ?? ['s', 1];
  return `${Math.floor(seconds / length)} ${unit}`;
}
