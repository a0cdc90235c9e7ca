// Plain text for a terminal of 80 columns.

export type Print = (text: string) => void;

const STEP_WIDTH = 64;
const COLUMN_WIDTHS = [21, 39, 15];

const wrap = (text: string, width: number): string[] =>
  text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S+`, 'g')) ?? [];

export function step(number: number, who: string, what: string): string {
  const head = `  ${number}. ${who.padEnd(10)}`;
  return head + wrap(what, STEP_WIDTH).join(`\n${' '.repeat(head.length)}`);
}

/** A cell is a list of paragraphs. */
export function table(headings: string[], rows: string[][][]): string {
  const rule = COLUMN_WIDTHS.map((width) => ['-'.repeat(width)]);
  return [headings.map((heading) => [heading]), rule, ...rows].flatMap(linesOf).join('\n');
}

function linesOf(cells: string[][]): string[] {
  const columns = COLUMN_WIDTHS.map((width, at) => ({
    width,
    lines: cells[at]?.flatMap((paragraph) => wrap(paragraph, width)) ?? [],
  }));
  const height = Math.max(...columns.map(({ lines }) => lines.length));
  return Array.from({ length: height }, (_, row) =>
    columns
      .map(({ width, lines }) => (lines[row] ?? '').padEnd(width))
      .join('  ')
      .trimEnd(),
  );
}
