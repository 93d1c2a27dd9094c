import type { ReactElement } from 'react';
import { plural } from '../../base/units';
import { formatSpan } from '../common/format';
import { useOverview } from '../state/session';

export function Logbooks(): ReactElement | null {
  const { logbooks, timeZone } = useOverview();
  if (logbooks.length === 0) return null;
  return (
    <section className="card full">
      <h2>Logbooks</h2>
      <table className="plain-table">
        <tbody>
          {logbooks.map((logbook, index) => (
            <tr key={index}>
              <th scope="row" className="fill">
                {logbook.name}
              </th>
              <td className="numeric muted">{formatSpan(logbook, timeZone)}</td>
              <td className="numeric">{plural(logbook.trips, 'trip')}</td>
              <td className="numeric">{plural(logbook.rows, 'row')}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="hint">
        Where a logbook gives no arrival time, one is estimated between its minimum and maximum time. A trip
        that several files hold is kept once.
      </p>
    </section>
  );
}
