import { InputError } from '#shared/errors';
import type { HttpRequest } from '../../sources/http.js';
import { type LoadOptions, rebuildIfDamaged } from '../loading.js';
import { checkFiles, EMPTY_MANIFEST, type RevocationManifest, type SignerFilters } from '../manifest.js';
import { hasSurelyExpired } from './chunks.js';
import { listSigners, OutdatedError, SignerRoutes, type Upstream } from './client.js';
import { copyFilters, type Listing } from './copy.js';
import type { FilterType } from './filters.js';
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
  return manifest;
}

async function copyOneState(job: Job, start: RevocationManifest): Promise<RevocationManifest> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const index = await listSigners(job.upstream, start.service?.etag);
    if (!index) return start;
    try {
      const signers = await copySigners(job, index.etag, index.signers);
      return { ...EMPTY_MANIFEST, service: { etag: index.etag, signers } };
    } catch (error) {
      if (!(error instanceof OutdatedError)) throw error;
    }
  }
  throw new InputError(`the service replaced its data ${MAX_ATTEMPTS} times during one download (status 412)`);
}

async function copySigners(job: Job, etag: string, listed: ListedSigner[]): Promise<SignerFilters[]> {
  const signers: SignerFilters[] = [];
  for (const [index, signer] of listed.entries()) {
    try {
      const filters = await copySigner(job, await listFilters(job, etag, signer));
      job.copied.set(signer.kid, filters);
      signers.push(filters);
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`kid ${signer.kid ?? 'UNKNOWN_KID'}: ${error.message}`)
        : error;
    }
    job.onProgress?.(index + 1, listed.length);
  }
  return signers;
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
