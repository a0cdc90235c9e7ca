// The request headers that decide which form of a cacheable answer is sent.

export const takesGzip = (acceptEncoding: string | string[] | undefined): boolean =>
  /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/.test(String(acceptEncoding));

/** Whether `If-Match` or `If-None-Match` names a tag. The EU's apps leave out the quotes, and proxies add `W/`. */
export const namesTag = (header: string | undefined, tag: string): boolean =>
  header?.split(',').some((listed) => listed.trim().replace(/^W\/|"/g, '') === tag) ?? false;
