import type { FilterType } from '#judging/filters/slices';
import { InputError } from '#shared/errors';
import type { Answer, HttpRequest, RequestOptions } from '../../sources/http.js';
import { routeUrl } from '../../sources/source.js';
import { unpack } from './archive.js';
import { type ListedSigner, type Partition, readPartitions, readSigners } from './listings.js';

/** The listing has no paging. In COORDINATE mode it grows by over half a megabyte with each time of expiry. */
const MAX_LISTING_BYTES = 256 * 2 ** 20;

/** The service has replaced its data since it was listed. */
export class OutdatedError extends Error {}

export interface Upstream {
  url: string;
  request: HttpRequest;
}

/** Undefined if the service still holds the state called `knownEtag`. */
export async function listSigners(
  { url, request }: Upstream,
  knownEtag: string | undefined,
): Promise<{ etag: string; signers: ListedSigner[] } | undefined> {
  const conditional = knownEtag ? { headers: { 'if-none-match': knownEtag }, allow: [304] } : {};
  const answer = await request(routeUrl(url, '/lists'), conditional);
  if (answer.status === 304) return undefined;
  // The service wants its tag back without quotes, and without the W/ that a compressing proxy adds.
  const etag = answer.header('etag')?.replace(/^W\/|"/g, '');
  if (!etag) throw new InputError('the list of signers has no ETag');
  return { etag, signers: readSigners(answer.body) };
}

/** The routes for one signer's filters of one type, in one state of the service. */
export class SignerRoutes {
  constructor(
    private readonly upstream: Upstream,
    private readonly etag: string,
    private readonly signer: ListedSigner,
    private readonly type: FilterType,
  ) {}

  async partitions(): Promise<Partition[]> {
    const answer = await this.#ask('', { allow: [404], maxBytes: MAX_LISTING_BYTES });
    return answer.status === 404 ? [] : readPartitions(answer.body, this.signer.digits);
  }

  chunks(partition: string, ids: string[]): Promise<Map<string, Buffer>> {
    return this.#download(`/${partition}/slices`, ids);
  }

  slices(partition: string, chunk: string, hashes: string[]): Promise<Map<string, Buffer>> {
    return this.#download(`/${partition}/chunks/${chunk}/slices`, hashes);
  }

  async #download(route: string, wanted: string[]): Promise<Map<string, Buffer>> {
    if (wanted.length === 0) return new Map();
    const headers = { 'content-type': 'application/json' };
    const answer = await this.#ask(route, { method: 'POST', headers, body: JSON.stringify(wanted) });
    return unpack(answer.body);
  }

  async #ask(route: string, { headers, allow = [], ...options }: RequestOptions): Promise<Answer> {
    const { url, request } = this.upstream;
    const kid = this.signer.kid ? Buffer.from(this.signer.kid, 'base64').toString('base64url') : 'UNKNOWN_KID';
    const answer = await request(routeUrl(url, `/lists/${kid}/partitions${route}`), {
      ...options,
      headers: { ...headers, 'if-match': this.etag, 'x-slice-filter-type': this.type },
      allow: [...allow, 412],
    });
    if (answer.status === 412) throw new OutdatedError();
    return answer;
  }
}
