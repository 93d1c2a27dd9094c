import type { ReactElement } from 'react';
import { NO_FILTER } from '../../pipeline/api';
import { clearFilter, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { DataTable } from '../table/DataTable';
import { leadingColumns } from './groupLabels';
import type { Shown } from './Notes';
import { openGroup } from './openGroup';

/** The measure's own query carries the filter. */
const UNFILTERED = { filter: NO_FILTER, clear: clearFilter };

export function MeasureTable({ query, report }: Shown): ReactElement {
  const { stop } = usePlace();
  const { routes } = useOverview();
  return (
    <div className="card measure-table" style={{ height: `min(${96 + 30 * report.groupCount}px, 75dvh)` }}>
      <DataTable
        key={`${query.measure} ${query.by}`}
        table={query}
        ownFilter={UNFILTERED}
        noun="row"
        leading={leadingColumns(report)}
        whenEmpty="There is nothing to measure."
        onOpen={(row) => openGroup(query, row, routes)}
        isSelected={(row) => stop !== null && row.stop_id === stop}
      />
    </div>
  );
}
