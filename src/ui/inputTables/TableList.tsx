import type { ReactElement } from 'react';
import { plural } from '../../base/units';
import type { InputTables } from '../../pipeline/api/inputTables';
import { useOverview } from '../state/session';
import { shownHeader } from './asking';

function describe({ isRead, fields, zone }: InputTables): string {
  if (!isRead) return 'not read';
  return `${fields.filter(Boolean).length} of ${plural(fields.length, 'column')} used${zone ? `, times in ${zone}` : ''}`;
}

/** The Sources view's card of the tables that were opened, a row for each header. */
export function TableList(): ReactElement | null {
  const { tables } = useOverview();
  if (tables.length === 0) return null;
  return (
    <section className="card full">
      <h2>Tables</h2>
      <table className="plain-table">
        <tbody>
          {tables.map((table) => (
            <tr key={table.header}>
              <th scope="row" className="fill">
                {table.path}
                {table.files > 1 && ` and ${table.files - 1} more`}{' '}
                <span className="muted">· {describe(table)}</span>
              </th>
              <td>
                <button
                  className="button"
                  aria-label={`Columns of ${table.path}`}
                  onClick={() => shownHeader.set(table.header)}
                >
                  Columns
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
