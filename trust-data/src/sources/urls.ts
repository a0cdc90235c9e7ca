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
