// The library `dcc-validation/offline`. It runs in Node and in browsers.
import { explain, wordingFor } from '#judging/checks/details/index';
import type { Judgement, JudgeRequest } from '#judging/judge';
import type { RevocationQuery } from '#judging/revocation-lookup';
import { pathsIn } from '#judging/rules/paths';
import { buildSnapshot, type Snapshot } from '#judging/snapshot';
import { InputError } from '#shared/errors';
import { Mode } from '#shared/protocol/conditions';
import { toCountry } from '#shared/protocol/countries';
import { type AcceptedDays, findAcceptedDays } from '../accepted-days.js';
import { judgeText } from '../judge-text.js';
import { toRequest, type VerifyOptions } from '../request.js';
import { type Copy, countryOf, hasAllFilters, isFromFuture, StoredCopy, type SyncOptions } from './copy.js';
import { SyncError } from './download.js';
import { Revocations } from './revocations.js';
import { defaultStorage, type VerifierStorage } from './storage.js';

export type { AcceptedDays, Judgement, SyncOptions, VerifierStorage, VerifyOptions };
export { InputError, SyncError };

export interface OfflineOptions {
  /** The URL of a validation service that has `"publish": true`. Its keys are taken from there. */
  service: string;
  /** The URL of a cache in front of the service, which need not be trusted. */
  downloadFrom?: string;
  /** The identity URL of a provider whose own rules are to apply too. */
  provider?: string;
  /** Default: IndexedDB in a browser, and memory in Node. */
  storage?: VerifierStorage;
}

export interface SyncStatus {
  syncedAt: Date;
  /** From this time on, no verdict is `OK` until a sync brings newer data. */
  staleAt: Date;
  isStale: boolean;
  /** If not, the filters of `countries` are stored, and the others are downloaded when a certificate needs them. */
  hasAllFilters: boolean;
  countries: string[];
  /** The size of each country's revocation filters. */
  filterBytes: Record<string, number>;
  /** The countries that have entry rules, or are known to have none. */
  destinations: string[];
}

export interface OfflineVerifier {
  /** Downloads what has changed. If it throws SyncError, the last whole copy stays in use. */
  sync(options?: SyncOptions): Promise<void>;
  /** Gives nothing before the first whole sync. */
  status(): SyncStatus | undefined;
  /** Judges a certificate's text. Data that is missing or stale gives `CHK`; only a bad option throws. */
  verify(text: string, options?: VerifyOptions): Promise<Judgement>;
  /** The first run of days within the next 400 on which the verdict is `OK` at noon UTC. */
  acceptedDays(text: string, options?: VerifyOptions): Promise<AcceptedDays>;
  /** What the rule with this identifier reads in any of its versions, such as `payload.v.0.dn`. */
  pathsReadBy(rule: string): string[];
}

const OPTIONS = ['service', 'downloadFrom', 'provider', 'storage'];

/**
 * Opens the copy that the storage holds, without using the network.
 *
 * @example
 * const verifier = await openVerifier({ service: 'https://validation.example.org' });
 * await verifier.sync();
 * const { result, results } = await verifier.verify('HC1:6BF…', { to: 'NL' });
 */
export async function openVerifier(options: OfflineOptions): Promise<OfflineVerifier> {
  // A misspelt `provider` would otherwise leave out its rules in silence.
  const unknown = Object.keys(options ?? {}).find((option) => !OPTIONS.includes(option));
  if (unknown) throw new InputError(`${unknown} is no option: use ${OPTIONS.join(', ')}`);
  const service = readUrl('service', options?.service);
  const downloadFrom = readUrl('downloadFrom', options.downloadFrom ?? service);
  const provider = options.provider === undefined ? undefined : readUrl('provider', options.provider);
  if (!globalThis.crypto?.subtle)
    throw new InputError('the verifier needs a secure context: serve the page over HTTPS');
  const stored = new StoredCopy(options.storage ?? (await defaultStorage()), { service, downloadFrom, provider });
  const revocations = new Revocations(stored.files);
  await stored.load();

  /** Gives the function that judges `text`, with the revocation filters that it needs at hand. */
  async function prepare(text: string, request: JudgeRequest): Promise<(request: JudgeRequest) => Judgement> {
    if (typeof text !== 'string')
      throw new InputError("verify takes a certificate's text: read files with dcc-validation/scan");
    const copy = await stored.load();
    const judgeWith = (snapshot: Snapshot) => (asked: JudgeRequest) =>
      judgeText(text, { ...asked, provider }, snapshot);
    if (!copy) return request.mode === Mode.structure ? judgeWith(NO_DATA) : withoutData;
    const snapshot = { ...copy.snapshot, staleAt: staleAtOf(copy) };
    if (copy.data.revocations.length === 0) return judgeWith(snapshot);
    // A first judgement shows what is looked up. That depends on the certificate alone.
    const queries: RevocationQuery[] = [];
    const note = (query: RevocationQuery) => {
      queries.push(query);
      return 'clear' as const;
    };
    const ifClear = judgeWith({ ...snapshot, revocations: [note] })(request);
    const lookup = await revocations.prepare(copy.data.revocations, queries);
    const judge = judgeWith({ ...snapshot, revocations: [lookup] });
    // A browser checks signatures slowly, so the first judgement stands if nothing is revoked.
    return (asked) =>
      asked === request && queries.every((query) => lookup(query) === 'clear') ? ifClear : judge(asked);
  }

  return {
    sync: async (given = {}) => stored.sync({ ...given, countries: readCountries(given.countries) }),
    status: () => stored.held && statusOf(stored.held),
    async verify(text, given = {}) {
      const request = toRequest(given);
      return (await prepare(text, request))(request);
    },
    pathsReadBy(rule) {
      const { rules = [], provider } = stored.held?.data ?? {};
      const versions = [...rules, ...(provider?.rules ?? [])].filter(({ identifier }) => identifier === rule);
      return pathsIn(versions.map(({ logic }) => logic));
    },
    acceptedDays: async (text, given = {}) => findAcceptedDays(given, await prepare(text, toRequest(given))),
  };
}

const NO_DATA = buildSnapshot({
  signers: [],
  rules: [],
  providerRules: new Map(),
  valueSets: {},
  revocations: [],
  unrestricted: [],
});

/** With no signers at all, judging would call every certificate forged. */
function withoutData({ conditions }: JudgeRequest): Judgement {
  const details = explain('STALE', 'CHK', wordingFor(conditions.lang));
  return { result: 'CHK', results: [{ identifier: 'STALE', result: 'CHK', type: 'TechnicalVerification', details }] };
}

const staleAtOf = ({ data }: Copy): number => (isFromFuture(data) ? 0 : data.staleAt);

function statusOf(copy: Copy): SyncStatus {
  const { data, snapshot, countries } = copy;
  const staleAt = new Date(Math.min(staleAtOf(copy), data.provider?.staleAt ?? Infinity) * 1000);
  const filterBytes: Record<string, number> = {};
  for (const list of data.revocations) {
    const country = countryOf(list, snapshot);
    if (country) filterBytes[country] = (filterBytes[country] ?? 0) + list.bytes;
  }
  const ruled = data.rules.flatMap(({ type, country }) => (type === 'Acceptance' && country) || []);
  return {
    syncedAt: new Date(copy.syncedAt),
    staleAt,
    isStale: Date.now() >= staleAt.getTime(),
    hasAllFilters: hasAllFilters(data),
    countries,
    filterBytes,
    destinations: [...new Set([...ruled, ...data.unrestricted])].sort(),
  };
}

function readUrl(option: string, given: unknown): string {
  try {
    const url = new URL(String(given));
    if (/^https?:$/.test(url.protocol)) return (url.origin + url.pathname).replace(/\/+$/, '');
  } catch {
    // Safari has `URL.canParse` only from 17.
  }
  throw new InputError(`${option} must be an http(s) URL`);
}

function readCountries(given: unknown): string[] | undefined {
  if (given === undefined) return undefined;
  const countries = Array.isArray(given) ? given.map((code) => toCountry(String(code))) : [undefined];
  if (countries.every((country) => country !== undefined)) return countries;
  throw new InputError("countries must be a list of country codes, such as ['DE', 'NL']");
}
