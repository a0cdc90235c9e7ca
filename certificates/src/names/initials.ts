import type { Words } from './spellings.js';

export const isInitial = (word: string | undefined): boolean => word?.length === 1;

/** Whether an initial among the words is part of a longer word in `others`, which spell the same letters. */
export function isInitialJoined(words: Words, others: Words): boolean {
  if (!words.some(isInitial)) return false;
  const edges = new Set([0, ...endsOf(others)]);
  return endsOf(words).some((end, at) => isInitial(words[at]) && !(edges.has(end - 1) && edges.has(end)));
}

function endsOf(words: Words): number[] {
  let end = 0;
  return words.map(({ length }) => {
    end += length;
    return end;
  });
}

/** `JOHN P` and `J PAUL` both agree with `JOHN MICHAEL PAUL`. The first names must agree: Mario M. is not Maria. */
export function agreeByInitials(a: Words, b: Words): boolean {
  const [[first = '', ...fewer], [otherFirst = '', ...more]] = a.length <= b.length ? [a, b] : [b, a];
  let found = 0;
  for (const word of more) if (agree(word, fewer[found] ?? '')) found++;
  return agree(first, otherFirst) && found === fewer.length;
}

const agree = (a: string, b: string): boolean => a === b || a === b[0] || b === a[0];
