import { lazy, type ComponentType } from 'react';
import { sum } from '../base/collections';
import type { Overview } from '../pipeline/api';
import type { IconName } from './common/Icon';
import type { FilterPart } from './filter/FilterBar';

export interface View {
  /** The view is at `#/<id>`. */
  id: string;
  title: string;
  icon: IconName;
  /** Loaded when first shown. It reads the results with `useOverview` and `useEngineQuery`. */
  Component: ComponentType;
  /** The parts of the shared filter that it obeys. */
  filters?: FilterPart[];
  /** Whether the panels of the selected trip and stop open beside it. */
  showsTrip?: boolean;
  /** Whether a rule sets its tab apart from those before. */
  startsGroup?: boolean;
  /** Shown on its tab. */
  count?: (overview: Overview) => number;
  /** Whether its tab is offered; always, without this. */
  applies?: (overview: Overview) => boolean;
}

const WHOLE_FILTER: FilterPart[] = ['text', 'routes', 'direction', 'stops', 'time', 'actions'];

/** In the order of the tabs. The first is the default. */
export const VIEWS: View[] = [
  {
    id: 'overview',
    title: 'Overview',
    icon: 'overview',
    Component: lazy(() => import('./overview/OverviewView')),
  },
  {
    id: 'map',
    title: 'Map',
    icon: 'map',
    Component: lazy(() => import('./map/MapView')),
    filters: ['text', 'routes', 'direction', 'stops', 'time'],
    showsTrip: true,
  },
  {
    id: 'stringline',
    title: 'Stringline',
    icon: 'stringline',
    Component: lazy(() => import('./stringline/StringlineView')),
    showsTrip: true,
  },
  {
    id: 'measures',
    title: 'Measures',
    icon: 'bars',
    Component: lazy(() => import('./measures/MeasuresView')),
    filters: WHOLE_FILTER,
    showsTrip: true,
  },
  {
    id: 'events',
    title: 'Stop events',
    startsGroup: true,
    icon: 'table',
    Component: lazy(() => import('./events/EventsView')),
    filters: WHOLE_FILTER,
    showsTrip: true,
    count: (overview) => sum(Object.values(overview.events)),
  },
  {
    id: 'trips',
    title: 'Trips',
    icon: 'route',
    Component: lazy(() => import('./trips/TripsView')),
    filters: WHOLE_FILTER,
    showsTrip: true,
    count: (overview) => sum(Object.values(overview.trips)),
  },
  {
    id: 'unseen',
    title: 'Never shown',
    icon: 'clock',
    Component: lazy(() => import('./trips/UnseenView')),
    filters: ['text', 'routes', 'direction', 'stops', 'time'],
    count: (overview) => overview.scheduledTrips.unseen,
    applies: (overview) => overview.scheduledTrips.due > 0,
  },
  {
    id: 'alerts',
    title: 'Alerts',
    icon: 'bell',
    Component: lazy(() => import('./alerts/AlertsView')),
    filters: ['text', 'category', 'effect', 'routes', 'time'],
    count: (overview) => overview.alerts.versions,
  },
  {
    id: 'schedule',
    title: 'Schedule',
    startsGroup: true,
    icon: 'calendar',
    Component: lazy(() => import('./schedule/ScheduleView')),
  },
  {
    id: 'issues',
    title: 'Issues',
    icon: 'warning',
    Component: lazy(() => import('./issues/IssuesView')),
    filters: ['text', 'severity', 'source', 'time'],
    // One fault can recur in every snapshot, so rules are counted, not occurrences.
    count: (overview) => overview.issues.length,
  },
  {
    id: 'inspector',
    title: 'Inspector',
    icon: 'braces',
    Component: lazy(() => import('./inspector/InspectorView')),
  },
  {
    id: 'export',
    title: 'Export',
    startsGroup: true,
    icon: 'download',
    Component: lazy(() => import('./export/ExportView')),
  },
];
