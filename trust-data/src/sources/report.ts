import path from 'node:path';
import { prepareDataDir } from './cache/data-dir.js';
import { type CachedCopy, SourceCache } from './cache/source-cache.js';
import type { Loaded } from './combine.js';
import type { SourcesConfig } from './config.js';
import { countOf, summaryOf } from './copy.js';
import { causeOf } from './failures.js';
import { refreshSource } from './refresh.js';
import { resolveSources } from './resolve.js';
import type { ResolvedSource } from './source.js';
import { NO_TRUST_SOURCE, warningsOf } from './warnings.js';

export interface SourceReport {
  /** Its place in the configuration, such as `trust[0]`. */
  source: string;
  location: string;
  /** Absent while the source has never loaded. */
  copy?: { count: number; holds: string; ageSeconds: number; stale: boolean; refused: string[] };
  /** Why the latest refresh failed. */
  error?: string;
  /** What looks like a mistake, although the source has loaded. */
  warnings: string[];
}

interface ReportOptions {
  refresh: boolean;
  onProgress(source: string, done: number, total: number): void;
}

/** Says what `dataDir` holds for each source, refreshed first if asked. A service may be using it meanwhile. */
export async function* reportSources(config: SourcesConfig, options: ReportOptions): AsyncGenerator<SourceReport> {
  const sources = resolveSources(config);
  const dataDir = options.refresh ? prepareDataDir(config, sources) : path.resolve(config.folder, config.dataDir);
  const reports: Omit<SourceReport, 'warnings'>[] = [];
  const loaded: Loaded[] = [];
  for (const source of sources) {
    const cache = new SourceCache(dataDir, source.id);
    const report: Omit<SourceReport, 'warnings'> = { source: source.name, location: source.shownAs };
    if (options.refresh) {
      const progress = (done: number, total: number) => options.onProgress(source.name, done, total);
      report.error = await refreshSource(source, dataDir, progress).then(() => undefined, causeOf);
    }
    try {
      const cached = await cache.openLatest();
      cached?.revocations?.close();
      if (cached) loaded.push({ source, copy: cached.copy });
      report.copy = cached && describe(source, cached, config.maxStaleSeconds);
      const failure = options.refresh ? undefined : await cache.lastFailure();
      if (failure && failure.at > (cached?.checkedAt ?? 0)) report.error = failure.cause;
    } catch (error) {
      report.error ??= causeOf(error);
    }
    reports.push(report);
  }
  // A warning about one source can depend on the others, so all are read first.
  const warnings = warningsOf(sources, loaded);
  for (const report of reports) {
    yield {
      ...report,
      warnings: warnings.filter(({ source }) => source === report.source).map(({ message }) => message),
    };
  }
}

/** The warnings that belong to no source. */
export const configWarnings = ({ trust }: SourcesConfig): string[] =>
  trust.length ? [] : [`${NO_TRUST_SOURCE.source}: ${NO_TRUST_SOURCE.message}`];

function describe(
  { dataType }: ResolvedSource,
  { copy, checkedAt }: CachedCopy,
  maxStaleSeconds: number,
): SourceReport['copy'] {
  const ageSeconds = Math.max(0, Math.floor((Date.now() - checkedAt) / 1000));
  return {
    count: countOf(dataType, copy),
    holds: summaryOf(dataType, copy),
    ageSeconds,
    stale: ageSeconds >= maxStaleSeconds,
    refused: copy.refused,
  };
}
