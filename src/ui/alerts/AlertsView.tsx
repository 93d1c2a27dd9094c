import type { ReactElement } from 'react';
import { navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { DataTable } from '../table/DataTable';
import { AlertPanel } from './AlertPanel';

const LEADING = [
  'category',
  'header_text',
  'effect',
  'route_ids',
  'first_seen_time',
  'last_seen_time',
  'cause',
  'alert_id',
  'version',
];

export default function AlertsView(): ReactElement {
  const { alert, category, effect } = usePlace();
  const { alerts } = useOverview();
  return (
    <>
      <DataTable
        table="alerts"
        where={category || effect ? { ...(category && { category }), ...(effect && { effect }) } : undefined}
        noun="alert version"
        leading={LEADING}
        whenEmpty={
          alerts.versions > 0
            ? 'Nothing matches the filter.'
            : 'Drop GTFS-Realtime snapshots that hold service alerts.'
        }
        onOpen={(row) => navigate({ alert: String(row.unique_alert_id) })}
        isSelected={(row) => row.unique_alert_id === alert}
      />
      {alert !== null && <AlertPanel id={alert} />}
    </>
  );
}
