import { type FilterType, hasSurelyExpired } from '#judging/filters/slices';
import { InputError } from '#shared/errors';
import { isItemFault } from '../../sources/failures.js';
import type { HttpRequest } from '../../sources/http.js';
import { type LoadOptions, rebuildIfDamaged } from '../loading.js';
import {
  checkFiles,
  EMPTY_MANIFEST,
  type FailedKid,
  type RevocationManifest,
  type SignerFilters,
} from '../manifest.js';
import { listSigners, OutdatedError, SignerRoutes, type Upstream } from './client.js';
import { copyFilters, type Listing } from './copy.js';
import type { ListedSigner, Partition } from './listings.js';

const MAX_ATTEMPTS = 5;

interface Job extends Pick<LoadOptions, 'onProgress'> {
  upstream: Upstream;
  folder: string;
  now: number;
  /** The latest filters of each signer. It outlives a restart, so that they are not downloaded twice. */
  copied: Map<string | null, SignerFilters>;
}

/** Copies a revocation service's filters, downloading only the slices that are new. Progress counts signers. */
export async function loadRevocationService(
  url: string,
  request: HttpRequest,
  folder: string,
  previous: RevocationManifest | undefined,
  { now = Date.now() / 1000, onProgress, onRefused }: LoadOptions = {},
): Promise<RevocationManifest> {
  const manifest = await rebuildIfDamaged(previous, (start = EMPTY_MANIFEST) => {
    checkFiles(folder, start);
    const copied = new Map(start.service?.signers.map((signer) => [signer.kid, signer]));
    return copyOneState({ upstream: { url, request }, folder, now, onProgress, copied }, start);
  });
  if (manifest.service?.signers.some(({ kid, slices }) => kid === null && slices.bytes === 0)) {
    onRefused?.('the service lists revocations under UNKNOWN_KID but does not hand them out, so they are not applied');
  }
  for (const { kid, cause } of manifest.service?.failed ?? []) onRefused?.(`kid ${kid ?? 'UNKNOWN_KID'}: ${cause}`);
  return manifest;
}

async function copyOneState(job: Job, start: RevocationManifest): Promise<RevocationManifest> {
  // Kids that failed are tried again, even if the service has not changed.
  const knownEtag = start.service?.failed ? undefined : start.service?.etag;
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const index = await listSigners(job.upstream, knownEtag);
    if (!index) return start;
    try {
      return { ...EMPTY_MANIFEST, service: await copySigners(job, index.etag, index.signers) };
    } catch (error) {
      if (!(error instanceof OutdatedError)) throw error;
    }
  }
  throw new InputError(`the service replaced its data ${MAX_ATTEMPTS} times during one download (status 412)`);
}

/** A kid that cannot be copied keeps the filters that it had, and does not hold up the others. */
async function copySigners(job: Job, etag: string, listed: ListedSigner[]): Promise<RevocationManifest['service']> {
  const kids = new Set<string | null>();
  const failed: FailedKid[] = [];
  for (const [index, signer] of listed.entries()) {
    const { kid } = signer;
    try {
      // The service serves a kid only in standard base64, so the entries under another spelling are out of reach.
      if (!kids.has(kid)) job.copied.set(kid, await copySigner(job, await listFilters(job, etag, signer)));
      else if (kid !== null) throw new InputError('the service lists it in two spellings, and can serve only one');
      if (signer.incomplete) throw new InputError('the service says that it lacks some of its revocations');
    } catch (error) {
      if (!isItemFault(error)) throw error;
      failed.push({ kid, cause: error.message });
    }
    kids.add(kid);
    job.onProgress?.(index + 1, listed.length);
  }
  const signers = [...kids].flatMap((kid) => job.copied.get(kid) ?? []);
  return { etag, signers, ...(failed.length > 0 && { failed }) };
}

/** A service may be set up to make only partial hash lists, and then answers as if it had nothing. */
async function listFilters({ upstream }: Job, etag: string, signer: ListedSigner): Promise<Listing> {
  async function list(type: FilterType): Promise<Listing> {
    const routes = new SignerRoutes(upstream, etag, signer, type);
    return { signer, routes, partitions: await routes.partitions() };
  }
  const preferred = await list('BLOOMFILTER');
  return hasSlices(preferred.partitions) ? preferred : list('VARHASHLIST');
}

async function copySigner({ folder, now, copied }: Job, listing: Listing): Promise<SignerFilters> {
  const { signer, partitions } = listing;
  const old = copied.get(signer.kid);
  if (!hasSlices(partitions) && !hasSurelyExpired(signer, now)) {
    // Only for UNKNOWN_KID is this to be expected: the service garbles that word when it looks it up.
    if (signer.kid !== null) throw new InputError('the service lists it, but has no filters for it');
    if (old) return old;
  }
  return copyFilters(folder, listing, old);
}

const hasSlices = (partitions: Partition[]): boolean =>
  partitions.some(({ chunks }) => chunks.some(({ slices }) => slices.length > 0));
