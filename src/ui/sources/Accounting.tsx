import { Fragment, type ReactElement } from 'react';
import { sumOf } from '../../base/collections';
import { formatCount, plural } from '../../base/units';
import type { StreamSummary } from '../../pipeline/api';
import { linkTo } from '../state/navigation';
import { HOME } from '../state/place';
import { NO_SNAPSHOT } from '../state/snapshotPlace';

const reportsIn = ({ usedReports, losses }: StreamSummary): number =>
  usedReports + sumOf(losses, ({ reports }) => reports);

/** Rounded down, so that 100% means all. */
export const usedShareOf = (stream: StreamSummary): string =>
  `${Math.floor((1000 * stream.usedReports) / reportsIn(stream)) / 10}%`;

/** How many of a stream's reports went into trips, why the rest did not, and what was repaired. */
export function Accounting({ stream }: { stream: StreamSummary }): ReactElement {
  const { name, usedReports, losses, repairs, isTable } = stream;
  const total = reportsIn(stream);
  return (
    <>
      {total > 0 && (
        <div>
          <dt>Used</dt>
          <dd>
            <p>
              <strong>{usedShareOf(stream)}</strong> of reports went into trips, {formatCount(usedReports)} of{' '}
              {formatCount(total)}
            </p>
            <ul className="muted">
              {losses.map(({ cause, reports, examples }) => (
                <li key={cause}>
                  {plural(reports, 'report')}: {cause} For example{' '}
                  {examples.map(({ time, type, name: id }, at) => (
                    <Fragment key={at}>
                      {at > 0 && ', '}
                      <a
                        href={
                          isTable
                            ? linkTo({ ...HOME, filter: { ...HOME.filter, from: time } }, 'map')
                            : linkTo(HOME, 'inspector', {
                                snapshot: { ...NO_SNAPSHOT, stream: name, time, type, ids: id ? [id] : [] },
                              })
                        }
                      >
                        {id ? `${type} ${id}` : 'this snapshot'}
                      </a>
                    </Fragment>
                  ))}
                  .
                </li>
              ))}
            </ul>
          </dd>
        </div>
      )}
      {repairs.length > 0 && (
        <div>
          <dt>Repairs</dt>
          <dd>
            {repairs.map((repair) => (
              <p key={repair}>{repair}</p>
            ))}
          </dd>
        </div>
      )}
    </>
  );
}
