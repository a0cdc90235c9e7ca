// A copy as JSON lines, so that a serving process can parse it between requests, however large it is.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Copy } from '../copy.js';

const LISTS = ['signers', 'rules'] as const;
const ITEMS_PER_LINE = 50;
const NEWLINE = 0x0a;

/** The first line is the copy with its lists emptied. Each further one holds the next few items of one list. */
export function toLines(copy: Copy): string {
  const first = { ...copy };
  const lines: object[] = [first];
  for (const list of LISTS) {
    const items = copy[list];
    if (!items) continue;
    first[list] = [];
    for (let at = 0; at < items.length; at += ITEMS_PER_LINE)
      lines.push({ [list]: items.slice(at, at + ITEMS_PER_LINE) });
  }
  return lines.map((line) => `${JSON.stringify(line)}\n`).join('');
}

export async function fromLines(bytes: Buffer): Promise<Copy> {
  let end = bytes.indexOf(NEWLINE);
  const copy = JSON.parse(bytes.toString('utf8', 0, end)) as Copy;
  for (let start = end + 1; start < bytes.length; start = end + 1) {
    await nextTurn();
    end = bytes.indexOf(NEWLINE, start);
    const { signers = [], rules = [] } = JSON.parse(bytes.toString('utf8', start, end)) as Partial<Copy>;
    copy.signers?.push(...signers);
    copy.rules?.push(...rules);
  }
  return copy;
}
