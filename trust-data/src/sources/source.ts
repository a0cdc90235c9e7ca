// A configured source, and the forms of its URL.

export type Kind = 'path' | 'url' | 'nationalBackend' | 'gateway' | 'revocationService';

/** What a source is asked for: the list of the configuration that it stands in. */
export type DataType = 'trust' | 'rules' | 'providerRules' | 'valueSets' | 'revocations';

/** A source with its paths made absolute and its pins read. Plain data, so that it can go to another process. */
export interface ResolvedSource {
  /** Its place in the configuration, such as `trust[0]`. */
  name: string;
  /** Its path as configured, or its URL without credentials. */
  shownAs: string;
  /** Differs whenever the configuration does, so a cached copy never answers for another URL or key. */
  id: string;
  dataType: DataType;
  /** The identity URL of the provider whose rules these are. */
  provider?: string;
  kind: Kind;
  /** A path, or a URL that may hold credentials. */
  location: string;
  pinnedKey?: string;
  /** What a trust list's signers sign in place of DCCs. */
  signs?: 'icvp';
  trustAnchor?: string;
  contexts?: Record<string, unknown>;
  /** Paths. They are read at each refresh, so a renewed certificate needs no restart. */
  tlsFiles: { ca?: string; cert?: string; key?: string };
}

export const isUrl = (text: string): boolean => /^https?:\/\//i.test(text);

/** A URL as it may be shown or cached: without user, password and query, where credentials travel. */
export function publicUrl(url: string | URL): string {
  if (!URL.canParse(String(url))) return 'an invalid URL';
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

/** A route under an upstream's base URL, which keeps its path prefix, credentials and query. */
export function routeUrl(base: string, route: string): URL {
  const url = new URL(base);
  url.pathname = url.pathname.replace(/\/+$/, '') + route;
  return url;
}
