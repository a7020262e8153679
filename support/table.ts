/** Lines up rows of cells. Colours take no width. */
import { stripVTControlCharacters } from 'node:util';

/** `rightAligned` lists the columns that hold numbers. */
export function table(rows: readonly string[][], rightAligned: (column: number) => boolean = () => false): string {
  const width = (cell = ''): number => stripVTControlCharacters(cell).length;
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => width(row[column]))));
  const pad = (cell: string, column: number): string => {
    const gap = ' '.repeat((widths[column] ?? 0) - width(cell));
    return rightAligned(column) ? gap + cell : cell + gap;
  };
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
