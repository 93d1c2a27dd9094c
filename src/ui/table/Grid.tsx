import type { Header } from '@tanstack/react-table';
import {
  useEffectEvent,
  useId,
  useLayoutEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { sum } from '../../base/collections';
import type { Cell, ColumnInfo, RowWindow, TableQuery } from '../../pipeline/api';
import { Icon } from '../common/Icon';
import { useOverview } from '../state/session';
import { drawCell, helpOf, markPrediction, recordOf, titleOf, towardsOf, type RowRecord } from './columns';
import { useRowWindow } from './useRowWindow';
import { ROW_HEIGHT, useVirtualRows } from './useVirtualRows';

export interface RowActions {
  /** Called on a click or Enter. */
  onOpen?(row: RowRecord): void;
  isSelected?(row: RowRecord): boolean;
  /** Drawn at the start of a cell. */
  prefix?(row: RowRecord, column: string): ReactNode;
}

type GridHeader = Header<Cell[], unknown>;

interface Props extends RowActions {
  label: string;
  query: TableQuery;
  firstWindow: RowWindow;
  headers: GridHeader[];
}

const alignOf = ({ name, kind, field }: ColumnInfo): string | undefined =>
  (field || name !== 'direction_id') && (kind === 'number' || kind === 'seconds') ? 'numeric' : undefined;

function HeaderCell({ header, info }: { header: GridHeader; info: ColumnInfo }): ReactElement {
  const sorted = header.column.getIsSorted();
  return (
    <div
      role="columnheader"
      className={alignOf(info)}
      aria-sort={sorted ? (`${sorted}ending` as const) : undefined}
    >
      <button title={helpOf(info)} onClick={() => header.column.toggleSorting()}>
        <span className="clipped">{titleOf(info)}</span>
        {sorted && <Icon name={sorted === 'asc' ? 'up' : 'down'} />}
      </button>
      <span
        className="resizer"
        onMouseDown={header.getResizeHandler()}
        onTouchStart={header.getResizeHandler()}
      />
    </div>
  );
}

/** The rows in view. Arrows, Page Up and Down, Home and End move among them, and Enter opens one. */
export function Grid({
  label,
  query,
  firstWindow,
  headers,
  onOpen,
  isSelected,
  prefix,
}: Props): ReactElement {
  const { columns, total, focus } = firstWindow;
  const { timeZone, routes } = useOverview();
  function draw(record: RowRecord, column: ColumnInfo, cell: Cell): ReactNode {
    const towards = column.name === 'direction_id' && !column.field && towardsOf(record, routes);
    if (towards) return <span title={`To ${towards} (direction_id ${cell})`}>To {towards}</span>;
    return markPrediction(record, column.name, drawCell(column, cell, timeZone));
  }
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const { height, shown, onScroll, putAtTop, reveal, viewport } = useVirtualRows(scroller, total);
  const cellsAt = useRowWindow(query, firstWindow.rows, shown[0]?.row ?? 0, shown.at(-1)?.row ?? 0);

  // A new query starts from the top or at its focus, in the same element so that focus and sideways scroll are kept.
  // New results for the same question, as while recording, leave the user where they are.
  const question = JSON.stringify(query);
  const [cursor, setCursor] = useState({ question, row: -1 });
  const active = cursor.question === question ? cursor.row : focus;
  const activeIsShown = shown.some(({ row }) => row === active);
  const start = useEffectEvent(() => putAtTop(Math.max(0, focus - Math.floor(viewport().size / 3))));
  useLayoutEffect(() => start(), [question]);

  function open(row: number): void {
    const cells = cellsAt(row);
    setCursor({ question, row });
    if (cells) onOpen?.(recordOf(columns, cells));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget) return;
    const { first, size } = viewport();
    const from = activeIsShown ? active : first - 1;
    const targets: Record<string, number | undefined> = {
      ArrowDown: from + 1,
      ArrowUp: from - 1,
      PageDown: from + size,
      PageUp: from - size,
      Home: 0,
      End: total - 1,
    };
    const target = targets[event.key];
    if (target !== undefined) {
      const row = Math.max(0, Math.min(total - 1, target));
      setCursor({ question, row });
      reveal(row);
    } else if (event.key === 'Enter' || event.key === ' ') open(active);
    else return;
    event.preventDefault();
  }

  const places = headers.map((header) => columns.findIndex(({ name }) => name === header.column.id));
  const widths = headers.map((header) => header.getSize());
  const minWidth = sum(widths);
  // Text takes up spare room; a number would drift away from its neighbours.
  const stretched = places.length > 0 && alignOf(columns[places.at(-1)!]) ? -1 : widths.length - 1;
  const gridTemplateColumns = widths
    .map((width, index) => (index === stretched ? `minmax(${width}px, 1fr)` : `${width}px`))
    .join(' ');

  return (
    <div
      ref={scroller}
      className={onOpen ? 'grid openable' : 'grid'}
      role="grid"
      tabIndex={0}
      aria-label={label}
      aria-rowcount={total + 1}
      aria-activedescendant={activeIsShown ? `${id}-${active}` : undefined}
      onScroll={onScroll}
      onKeyDown={onKeyDown}
    >
      <div
        role="row"
        aria-rowindex={1}
        className="grid-head"
        style={{ gridTemplateColumns, minWidth, height: ROW_HEIGHT }}
      >
        {headers.map((header, index) => (
          <HeaderCell key={header.id} header={header} info={columns[places[index]]} />
        ))}
      </div>
      <div role="rowgroup" style={{ height, minWidth }}>
        {shown.map(({ row, top }) => {
          const cells = cellsAt(row);
          const record = cells && recordOf(columns, cells);
          return (
            <div
              key={row}
              id={`${id}-${row}`}
              role="row"
              className={row === active ? 'active' : undefined}
              aria-rowindex={row + 2}
              aria-busy={!cells}
              aria-selected={record && isSelected?.(record)}
              style={{ gridTemplateColumns, top, height: ROW_HEIGHT }}
              onClick={() => open(row)}
            >
              {places.map((place) => (
                <div key={place} role="gridcell" className={alignOf(columns[place])}>
                  {record && prefix?.(record, columns[place].name)}
                  {cells && record && draw(record, columns[place], cells[place])}
                </div>
              ))}
            </div>
          );
        })}
      </div>
    </div>
  );
}
