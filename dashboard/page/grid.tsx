/** The tests × jobs table. Only the rows in sight are in the document, so its size does not depend on the suite's. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { hasBundledRuntime } from '../pass-rate.js';
import { usePage } from './context.js';
import { outcomeOf, spokenName } from './outcome.js';
import { Age, Mark } from './parts.js';
import type { Column, Selection } from './selection.js';

/** As in `matrix.css`. */
const ROW_HEIGHT = 30;
const SPARE_ROWS = 4;
/** The least height that the tabs, the filters and the table's head need. */
const TAKEN_HEIGHT = 200;

/** Column 0 holds the names. */
interface Position {
  row: number;
  column: number;
}

function Heading({ column: { title, subtitle, jobs } }: { column: Column }): JSX.Element {
  const [oldest = ''] = jobs.map(({ meta }) => meta.timestamp).sort();
  const dead = jobs.filter((job) => job.error !== undefined).length;
  return (
    <th scope="col" title={jobs.map(({ name }) => name).join('\n')}>
      <b>{title}</b>
      {subtitle && <span>{subtitle}</span>}
      {jobs.some(hasBundledRuntime) && <span class="stale">bundled runtime</span>}
      {dead > 0 && <span class="alarm">{jobs.length > 1 && `${dead} `}did not run</span>}
      <Age timestamp={oldest} />
    </th>
  );
}

function moved({ row, column }: Position, event: KeyboardEvent, pageRows: number): Position | undefined {
  const moves: Record<string, Position> = {
    ArrowUp: { row: row - 1, column },
    ArrowDown: { row: row + 1, column },
    ArrowLeft: { row, column: column - 1 },
    ArrowRight: { row, column: column + 1 },
    PageUp: { row: row - pageRows, column },
    PageDown: { row: row + pageRows, column },
    Home: { row: event.ctrlKey ? 0 : row, column: 0 },
    End: { row: event.ctrlKey ? Infinity : row, column: Infinity },
  };
  return event.altKey || event.metaKey ? undefined : moves[event.key];
}

function useWindowHeight(): number {
  const [height, setHeight] = useState(innerHeight);
  useLayoutEffect(() => {
    const update = (): void => setHeight(innerHeight);
    addEventListener('resize', update);
    return () => removeEventListener('resize', update);
  }, []);
  return height;
}

export function Grid({ selection }: { selection: Selection }): JSX.Element {
  const { data, go } = usePage();
  const { rows, columns } = selection;
  const scroller = useRef<HTMLDivElement>(null);
  const wantsFocus = useRef(false);
  const [top, setTop] = useState(0);
  const height = useWindowHeight();
  const [wanted, setWanted] = useState<Position>({ row: 0, column: 1 });
  const active = {
    row: Math.max(0, Math.min(wanted.row, rows.length - 1)),
    column: Math.max(0, Math.min(wanted.column, columns.length)),
  };

  useLayoutEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
    setTop(0);
    setWanted((position) => (position.row === 0 ? position : { ...position, row: 0 }));
  }, [selection]);

  useLayoutEffect(() => {
    const box = scroller.current;
    const cell = wantsFocus.current && box?.querySelector<HTMLElement>('[tabindex="0"]');
    wantsFocus.current = false;
    if (!box || !cell) return;
    // The fixed headers cover the edges, and would hide a cell that is scrolled just into view.
    const corner = box.querySelector('th');
    box.style.scrollPadding = `${corner?.offsetHeight}px 0 0 ${corner?.offsetWidth}px`;
    cell.focus({ preventScroll: true });
    cell.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  });

  const open = ({ row, column }: Position): void => {
    const test = rows[row] ?? 0;
    const jobs = columns[column - 1]?.jobs ?? columns.flatMap((each) => each.jobs);
    const { worst } = outcomeOf(jobs, test);
    if (worst) go({ open: data.tests[test], in: worst.name });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const next = moved(active, event, Math.floor(height / ROW_HEIGHT / 2));
    if (next) {
      wantsFocus.current = true;
      setWanted(next);
    } else if (event.key === 'Enter' || event.key === ' ') open(active);
    else return;
    event.preventDefault();
  };
  const cellProps = (position: Position): { tabIndex: number; onClick(): void } => ({
    tabIndex: position.row === active.row && position.column === active.column ? 0 : -1,
    onClick: () => {
      setWanted(position);
      open(position);
    },
  });

  const first = Math.max(0, Math.min(top, rows.length) - SPARE_ROWS);
  const end = Math.min(rows.length, top + Math.ceil(Math.max(height - TAKEN_HEIGHT, 320) / ROW_HEIGHT) + SPARE_ROWS);
  const inSight = Array.from({ length: Math.max(0, end - first) }, (_, index) => first + index);
  // The active row stays even when it is scrolled away, or the keyboard's focus would be lost with it.
  const shown = [...new Set([...inSight, active.row])].sort((left, right) => left - right);
  const gap = (key: string, size: number): JSX.Element[] =>
    size > 0 ? [<tr key={key} aria-hidden="true" style={{ height: `${size * ROW_HEIGHT}px` }} />] : [];

  return (
    <div
      class="scroller box"
      ref={scroller}
      style={{ '--columns': columns.length }}
      onScroll={(event) => setTop(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))}
    >
      <table role="grid" aria-label={`Results of ${selection.section} tests`} aria-rowcount={rows.length + 1}>
        <thead>
          <tr aria-rowindex={1}>
            <th scope="col">Test</th>
            {columns.map((column) => (
              <Heading key={column.jobs[0]?.name} column={column} />
            ))}
          </tr>
        </thead>
        <tbody onKeyDown={onKeyDown}>
          {shown.flatMap((row, index) => {
            const test = rows[row] ?? 0;
            return [
              ...gap(`before ${row}`, row - (shown[index - 1] ?? -1) - 1),
              <tr key={row} aria-rowindex={row + 2}>
                <th scope="row" title={data.tests[test]} {...cellProps({ row, column: 0 })}>
                  {data.tests[test]}
                </th>
                {columns.map(({ jobs }, column) => {
                  const outcome = outcomeOf(jobs, test);
                  return (
                    <td
                      key={column}
                      aria-label={spokenName(outcome)}
                      title={outcome.label}
                      {...cellProps({ row, column: column + 1 })}
                    >
                      <Mark outcome={outcome} />
                    </td>
                  );
                })}
              </tr>,
            ];
          })}
          {gap('end', rows.length - 1 - (shown.at(-1) ?? 0))}
        </tbody>
      </table>
    </div>
  );
}
