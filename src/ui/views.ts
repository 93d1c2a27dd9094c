import { lazy, type ComponentType } from 'react';
import { sum } from '../base/collections';
import type { Overview } from '../pipeline/api';
import type { IconName } from './common/Icon';
import type { FilterPart } from './filter/FilterBar';

export interface View {
  /** The view is at `#/<id>`. */
  id: string;
  title: string;
  /** Loaded when first shown. It reads the results with `useOverview` and `useEngineQuery`. */
  Component: ComponentType;
  /** The parts of the shared filter that it obeys. */
  filters?: FilterPart[];
  /** Whether the panels of the selected trip and stop open beside it. */
  showsTrip?: boolean;
  /** Shown on its tab. */
  count?: (overview: Overview) => number;
  /** Whether its tab is offered; always, without this. */
  applies?: (overview: Overview) => boolean;
}

/** A choice of the first row of tabs. It opens its first view, and any others get a second row. */
export interface Section {
  title: string;
  icon: IconName;
  views: View[];
}

const WHERE_AND_WHEN: FilterPart[] = ['text', 'routes', 'direction', 'stops', 'days', 'time'];
const WHOLE_FILTER: FilterPart[] = [...WHERE_AND_WHEN, 'actions'];

export const SECTIONS: Section[] = [
  {
    title: 'Overview',
    icon: 'overview',
    views: [{ id: 'overview', title: 'Overview', Component: lazy(() => import('./overview/OverviewView')) }],
  },
  {
    title: 'Service',
    icon: 'bars',
    views: [
      { id: 'route', title: 'Route', Component: lazy(() => import('./route/RouteView')), showsTrip: true },
      {
        id: 'measures',
        title: 'Measures',
        Component: lazy(() => import('./measures/MeasuresView')),
        filters: WHOLE_FILTER,
        showsTrip: true,
      },
      {
        id: 'compare',
        title: 'Compare',
        Component: lazy(() => import('./compare/CompareView')),
        filters: WHOLE_FILTER,
        showsTrip: true,
      },
    ],
  },
  {
    title: 'Explore',
    icon: 'map',
    views: [
      {
        id: 'map',
        title: 'Map',
        Component: lazy(() => import('./map/MapView')),
        filters: WHERE_AND_WHEN,
        showsTrip: true,
      },
      {
        id: 'stringline',
        title: 'Stringline',
        Component: lazy(() => import('./stringline/StringlineView')),
        showsTrip: true,
      },
      {
        id: 'events',
        title: 'Stop events',
        Component: lazy(() => import('./events/EventsView')),
        filters: WHOLE_FILTER,
        showsTrip: true,
        count: (overview) => sum(Object.values(overview.events)),
      },
      {
        id: 'trips',
        title: 'Trips',
        Component: lazy(() => import('./trips/TripsView')),
        filters: WHOLE_FILTER,
        showsTrip: true,
        count: (overview) => sum(Object.values(overview.trips)),
      },
      {
        id: 'unseen',
        title: 'Never shown',
        Component: lazy(() => import('./trips/UnseenView')),
        filters: WHERE_AND_WHEN,
        count: (overview) => overview.scheduledTrips.unseen,
        applies: (overview) => overview.scheduledTrips.due > 0,
      },
      {
        id: 'alerts',
        title: 'Alerts',
        Component: lazy(() => import('./alerts/AlertsView')),
        filters: ['text', 'category', 'effect', 'routes', 'time'],
        count: (overview) => overview.alerts.versions,
      },
    ],
  },
  {
    title: 'Data quality',
    icon: 'warning',
    views: [
      { id: 'sources', title: 'Sources', Component: lazy(() => import('./sources/SourcesView')) },
      {
        id: 'issues',
        title: 'Issues',
        Component: lazy(() => import('./issues/IssuesView')),
        filters: ['text', 'severity', 'source', 'time'],
        // One fault can recur in every snapshot, so rules are counted, not occurrences.
        count: (overview) => overview.issues.length,
      },
      {
        id: 'predictions',
        title: 'Predictions',
        Component: lazy(() => import('./predictions/PredictionsView')),
        filters: WHERE_AND_WHEN,
      },
      { id: 'schedule', title: 'Schedule', Component: lazy(() => import('./schedule/ScheduleView')) },
      { id: 'inspector', title: 'Inspector', Component: lazy(() => import('./inspector/InspectorView')) },
    ],
  },
  {
    title: 'Export',
    icon: 'download',
    views: [{ id: 'export', title: 'Export', Component: lazy(() => import('./export/ExportView')) }],
  },
];

/** The first is the default. */
export const VIEWS = SECTIONS.flatMap(({ views }) => views);
