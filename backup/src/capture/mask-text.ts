// Masking as in the eHealth Network's Anomaly Capture Process: each character is replaced by a sign for its category.

/** The first row that fits counts. */
const SIGNS: [RegExp, string][] = [
  [/[-., ]/, '$&'],
  [/\p{Ll}/u, 'x'],
  [/[\p{Lu}\p{Lt}]/u, 'X'],
  [/\p{Lm}/u, 'M'],
  [/\p{Lo}/u, 'R'],
  [/\p{Mc}/u, 'S'],
  [/[\p{Me}\p{Mn}]/u, 's'],
  [/[0-9]/, '9'],
  [/\p{Nd}/u, '8'],
  [/\p{Nl}/u, '1'],
  [/\p{No}/u, '2'],
  [/\p{Pd}/u, '='],
  [/[\p{Ps}\p{Pe}\p{Pi}\p{Pf}]/u, 'Q'],
  [/\p{P}/u, '!'],
  [/\p{S}/u, '@'],
  [/\p{Zs}/u, '_'],
  [/[\p{Zl}\p{Zp}]/u, 'N'],
];

function signOf(character: string): string {
  const row = SIGNS.find(([category]) => category.test(character));
  return row ? character.replace(...row) : '?';
}

/** The text is not normalised, because a decomposed accent is just the kind of fault that a capture should show. */
export const maskText = (text: string): string => Array.from(text, signOf).join('');

/** Digits are not told from letters, since their pattern could single out an identifier. */
export const maskIdentifier = (text: string): string => maskText(text.replace(/[\p{L}\p{N}]/gu, 'X'));
