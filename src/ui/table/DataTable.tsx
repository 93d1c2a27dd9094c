import {
  functionalUpdate,
  getCoreRowModel,
  useReactTable,
  type VisibilityState,
} from '@tanstack/react-table';
import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { plural } from '../../base/units';
import { NO_FILTER, type Cell, type Filter, type TableQuery } from '../../pipeline/api';
import { DownloadButton } from '../common/DownloadButton';
import { EmptyState } from '../common/EmptyState';
import { Icon } from '../common/Icon';
import { Popover } from '../common/Popover';
import { isFiltered } from '../filter/isFiltered';
import { clearFilter, navigate, usePlace } from '../state/navigation';
import { engine } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { titleOf, widthOf } from './columns';
import { Grid, type RowActions } from './Grid';
import './table.css';
import { PAGE } from './useRowWindow';

interface Props extends RowActions {
  table: TableQuery['table'];
  /** In place of the shared filter. */
  ownFilter?: { filter: Filter; clear(): void };
  where?: TableQuery['where'];
  /** What one row is, such as "trip". */
  noun: string;
  /** The columns shown at first, in order. The rest wait in the chooser. All are shown without it. */
  leading?: string[];
  /** What to say when there are no rows and no filter. */
  whenEmpty: ReactNode;
  /** Shown above the rows. */
  note?: ReactNode;
}

/** TanStack Table keeps the columns; rows stay in the engine, which also sorts them. */
const NO_ROWS: Cell[][] = [];

/** Outlives a table, so that a visit to another view does not undo the user's choice. */
const chosenColumns = new Map<string, VisibilityState>();

/** What a table's download is called, and what its choice of columns is kept under. */
function namesOf(table: TableQuery['table']): { name: string; key: string } {
  if (typeof table === 'string') return { name: table, key: table };
  if ('file' in table)
    return { name: table.file.replace(/\.\w+$/, ''), key: `${table.schedule}/${table.file}` };
  const key = `${table.measure}${table.compare ? '-compared' : ''}-by-${table.by}`;
  return { name: isFiltered(table.filter) ? `${key}-filtered` : key, key };
}

/** Any of the engine's tables under the shared filter: sortable, virtualised and downloadable. */
export function DataTable({
  table,
  ownFilter,
  where,
  noun,
  leading,
  whenEmpty,
  note,
  ...actions
}: Props): ReactElement {
  const { filter: sharedFilter, sort } = usePlace();
  const { filter, clear } = ownFilter ?? { filter: sharedFilter, clear: clearFilter };
  const { name, key } = namesOf(table);
  const wanted: TableQuery = { table, filter, where, sort };
  const { value, error, loading } = useEngineQuery(wanted, async (client) => ({
    query: wanted,
    firstWindow: await client.rows(wanted, 0, PAGE),
  }));
  const infos = value?.firstWindow.columns;
  const total = value?.firstWindow.total;

  const [chosen, setChosen] = useState(chosenColumns.get(key) ?? {});
  function choose(next: VisibilityState): void {
    chosenColumns.set(key, next);
    setChosen(next);
  }

  const columns = useMemo(
    () =>
      (infos ?? []).map((info, index) => ({
        id: info.name,
        accessorFn: (cells: Cell[]) => cells[index],
        header: titleOf(info),
        size: widthOf(info),
        minSize: 48,
      })),
    [infos],
  );
  const usual = Object.fromEntries(columns.map(({ id }) => [id, leading?.includes(id) ?? true]));
  const sorting = sort ? [{ id: sort.column, desc: sort.descending }] : [];
  // eslint-disable-next-line react-hooks/incompatible-library -- nothing it returns is memoised
  const model = useReactTable({
    data: NO_ROWS,
    columns,
    getCoreRowModel: getCoreRowModel(),
    manualSorting: true,
    autoResetAll: false,
    sortDescFirst: false,
    columnResizeMode: 'onChange',
    state: { sorting, columnOrder: leading ?? [], columnVisibility: { ...usual, ...chosen } },
    onSortingChange(updater) {
      const [next] = functionalUpdate(updater, sorting);
      navigate({ sort: next && { column: next.id, descending: next.desc } });
    },
  });

  const chooserLabel = (
    <>
      <Icon name="columns" />
      <span className="wide-only">Columns</span>
    </>
  );
  return (
    <section className="data-table" aria-busy={loading}>
      <div className="table-tools">
        <p role="status" data-testid="row-count">
          {total !== undefined && plural(total, noun)}
        </p>
        <Popover name="Columns" label={chooserLabel} align="end">
          <div className="stack">
            <div className="options">
              {model.getAllLeafColumns().map((column) => (
                <label key={column.id}>
                  <input
                    type="checkbox"
                    checked={column.getIsVisible()}
                    onChange={(event) => choose({ ...chosen, [column.id]: event.target.checked })}
                  />
                  {String(column.columnDef.header)}
                </label>
              ))}
            </div>
            <button className="button" onClick={() => choose({})}>
              Reset
            </button>
          </div>
        </Popover>
        <DownloadButton
          fileName={`${name}${isFiltered(filter) || where ? '-filtered' : ''}.csv`}
          make={() => engine().downloadRows(wanted)}
          disabled={!total}
          title="These rows as CSV, with every column"
        >
          Download rows
        </DownloadButton>
      </div>
      {note && <div className="table-note">{note}</div>}
      {error && (
        <EmptyState title="These rows could not be read">
          <p role="alert">{error}</p>
          <button className="button" onClick={() => navigate({ filter: NO_FILTER, sort: undefined })}>
            Reset the filter and order
          </button>
        </EmptyState>
      )}
      {value && total === 0 && (
        <EmptyState title={`No ${noun}s`}>
          {isFiltered(value.query.filter) ? (
            <>
              <p>Nothing matches the filter.</p>
              <button className="button" onClick={clear}>
                Show all
              </button>
            </>
          ) : (
            <p>{whenEmpty}</p>
          )}
        </EmptyState>
      )}
      {value && total !== 0 && (
        <Grid label={`${noun}s`} {...value} headers={model.getFlatHeaders()} {...actions} />
      )}
    </section>
  );
}
