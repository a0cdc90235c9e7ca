// Letters that were lost when a name passed through the wrong character encoding.

/** Stands for one lost letter, or for one of the two marks that a lost letter can leave. */
export const GAP = '?';

const DAMAGE = new RegExp(
  [
    // UTF-8 read as Windows-1252: `Ã¼` for `ü`.
    '[ÂÃÄÅÈÎÏÐÑ][\\u0080-\\u00bf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]',
    // An HTML entity: `&uuml;`.
    '&#?\\w{2,8};',
    '[?\\ufffd]',
    // A symbol beside a letter, as in `Dani‰l`. Apostrophes, quotation marks and dashes belong in names.
    '(?<=\\p{L})SYMBOL|SYMBOL(?=\\p{L})'.replaceAll('SYMBOL', '(?![\\0-\\x7f´·・，、‧′])[\\p{S}\\p{No}\\p{Po}\\p{Cc}]'),
  ].join('|'),
  'gu',
);

export const withGaps = (name: string): string => name.replace(DAMAGE, GAP);

export const isGarbled = (name: string): boolean => withGaps(name).includes(GAP);
