// What certificates are checked against, as the page's fragment and the element's attributes write it.
import { InputError } from '#shared/errors';
import { DEFAULT_ACCEPT } from '#shared/protocol/accept';
import { toRequest, type VerifyOptions } from '#verifier/request';

/** A traveller's name does not belong in an address, and the page may call no other server than its own. */
export const IN_FRAGMENT = ['to', 'at', 'departure', 'accept', 'category', 'mode', 'provider', 'lang'] as const;
export const ATTRIBUTES = [...IN_FRAGMENT, 'family-name', 'given-name', 'dob', 'download-from'] as const;

export type Presets = Partial<Record<(typeof ATTRIBUTES)[number], string>>;

const listOf = (text: string): string[] => text.split(',').flatMap((item) => item.trim() || []);

export const acceptedBy = ({ accept }: Presets): readonly string[] =>
  accept === undefined ? DEFAULT_ACCEPT : listOf(accept.toLowerCase());

/** Without a destination no entry rule runs. That is an oversight, unless the mode asks for it. */
export const lacksDestination = ({ to, mode }: Presets): boolean => to === undefined && mode === undefined;

export const toOptions = (presets: Presets): VerifyOptions => ({
  to: presets.to,
  at: presets.at,
  departure: presets.departure,
  accept: acceptedBy(presets),
  category: listOf(presets.category ?? ''),
  mode: presets.mode as VerifyOptions['mode'],
  familyName: presets['family-name'],
  // Some people have only one name.
  givenName: presets['given-name'] || undefined,
  dob: presets.dob,
});

/** Throws InputError. A slip must stop the checking, since a default in its place could pass a traveller. */
export function checkPresets(presets: Presets, known: readonly string[]): void {
  const unknown = Object.keys(presets).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new InputError(`${unknown} is no setting: use ${known.join(', ')}`);
  // An OK in structure mode says nothing about a signature.
  if (!/^(full|cryptographic)$/.test(presets.mode ?? 'full'))
    throw new InputError('mode must be full or cryptographic');
  toRequest(toOptions(presets), (option) => option.replace('Name', '-name'));
}

/** A plus stays a plus, as in a time's offset. */
export const fromFragment = (fragment: string): Presets =>
  Object.fromEntries(new URLSearchParams(fragment.replace(/^#/, '').replaceAll('+', '%2B')));

export const toFragment = (presets: Presets): string =>
  Object.entries(presets)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${encodeURIComponent(value)}`))
    .join('&')
    .replace(/%2C|%3A/g, decodeURIComponent);
