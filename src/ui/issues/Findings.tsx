import { type ReactElement, type ReactNode, useState } from 'react';
import { formatCount, plural } from '../../base/units';
import type { TableQuery } from '../../pipeline/api';
import { DownloadButton } from '../common/DownloadButton';
import { formatSpan } from '../common/format';
import { Icon } from '../common/Icon';
import { navigate, usePlace } from '../state/navigation';
import { engine, useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { recordOf, type RowRecord } from '../table/columns';
import '../table/table.css';
import { ruleTitle } from './ruleTitle';

interface Props {
  table: 'issues' | 'notices';
  where: Record<string, string>;
  /** Whether a row says which stream or schedule it is of. */
  namesSource: boolean;
  /** Goes to a row's snapshot or line; `undefined` for one that has neither. */
  opener(row: RowRecord): (() => void) | undefined;
  isSelected(row: RowRecord): boolean;
  /** Drawn before the object's name. */
  prefix(row: RowRecord): ReactNode;
}

const PAGE = 100;
const COLUMNS = { object_id: 'Object', count: 'Count', details: 'Details' };

/** A click that ends a selection of text is no choice of a row. */
const isSelecting = (): boolean => String(getSelection()) !== '';

/** A rule's issues. Unlike other tables' rows, these are as high as their text needs. */
export function Findings({ table, where, namesSource, opener, isSelected, prefix }: Props): ReactElement {
  const { filter, sort } = usePlace();
  const { timeZone } = useOverview();
  const [shown, setShown] = useState(PAGE);
  const query: TableQuery = { table, filter, where, sort };
  const { value, error, loading } = useEngineQuery([query, shown], (client) => client.rows(query, 0, shown));

  const rows = value?.rows.map((cells) => recordOf(value.columns, cells)) ?? [];
  const openable = rows.find(opener);

  function placeOf({ source, file, line, first_time: from, last_time: to }: RowRecord): string {
    const when = from !== null && formatSpan({ from: Number(from), to: Number(to ?? from) }, timeZone);
    return [namesSource && source, when, file && (line ? `${file}, line ${line}` : file)]
      .filter(Boolean)
      .join(' · ');
  }

  return (
    <section className="data-table" aria-busy={loading}>
      <div className="table-tools">
        <p role="status" data-testid="row-count">
          {value && plural(value.total, 'row')}
        </p>
        {openable && (
          <span className="hint wide-only">
            Choose a row to{' '}
            {openable.first_time === null
              ? 'see it in its file'
              : 'open the snapshot where it was first seen'}
            .
          </span>
        )}
        <DownloadButton
          fileName={`${table}-filtered.csv`}
          make={() => engine().downloadRows(query)}
          title="These rows as CSV, with every column"
        >
          Download rows
        </DownloadButton>
      </div>
      {error && <p role="alert">{error}</p>}
      {value && (
        <div className="grid findings" role="grid" aria-label="rows" aria-rowcount={value.total + 1}>
          <div role="row" className="grid-head">
            {Object.entries(COLUMNS).map(([column, title]) => {
              const descending = sort?.column === column ? sort.descending : undefined;
              return (
                <div
                  key={column}
                  role="columnheader"
                  className={column === 'count' ? 'numeric' : undefined}
                  aria-sort={descending === undefined ? undefined : descending ? 'descending' : 'ascending'}
                >
                  <button
                    onClick={() =>
                      navigate({ sort: { column, descending: !(descending ?? column !== 'count') } })
                    }
                  >
                    {title}
                    {descending !== undefined && <Icon name={descending ? 'down' : 'up'} />}
                  </button>
                </div>
              );
            })}
          </div>
          <div role="rowgroup">
            {rows.map((row, at) => {
              const open = opener(row);
              return (
                <div
                  key={at}
                  role="row"
                  className={open && 'openable'}
                  aria-selected={isSelected(row)}
                  onClick={() => isSelecting() || open?.()}
                >
                  <div role="gridcell">
                    {prefix(row)}
                    <span className="muted">{ruleTitle(String(row.object_type ?? ''))}</span> {row.object_id}
                  </div>
                  <div role="gridcell" className="numeric">
                    {formatCount(Number(row.count))}
                  </div>
                  <div role="gridcell">
                    <p>{row.details}</p>
                    {/* The row takes the click, and the button gives it to the keyboard. */}
                    {open ? (
                      <button className="hint">{placeOf(row)}</button>
                    ) : (
                      <p className="hint">{placeOf(row)}</p>
                    )}
                  </div>
                </div>
              );
            })}
          </div>
        </div>
      )}
      {value && value.total > shown && (
        <p className="more-findings">
          <span className="muted">
            {formatCount(shown)} of {formatCount(value.total)}
          </span>
          <button className="button" onClick={() => setShown(4 * shown)}>
            Show more
          </button>
        </p>
      )}
    </section>
  );
}
