/** The files of the Export view. Their names and columns are public. */
import { csvBlob } from '../export/csv';
import { logbookCsv } from '../export/logbook';
import type { Presentation } from './presentation';

export interface Download {
  name: string;
  description: string;
  make(presentation: Presentation): Blob | Promise<Blob>;
}

export const DOWNLOADS: readonly Download[] = [
  {
    name: 'stop_events.csv',
    description:
      'One row for each stop of each trip: what happened there, between which snapshots, and the best estimate of when.',
    make: ({ tables }) => csvBlob(tables.stop_events),
  },
  {
    name: 'trips.csv',
    description:
      'One row a trip, with every ID it bore, its status, and the reason where it is not complete.',
    make: ({ tables }) => csvBlob(tables.trips),
  },
  {
    name: 'logbook.csv',
    description: 'The stop events in the eight columns of a gtfs_tripify logbook.',
    make: ({ results, tables }) => logbookCsv(results.logbook, tables.stop_events, false),
  },
  {
    name: 'logbook-clean.csv',
    description: 'The logbook without partial trips, trips that never started, and abandoned stops.',
    make: ({ results, tables }) => logbookCsv(results.logbook, tables.stop_events, true),
  },
  {
    name: 'issues.csv',
    description: 'Everything found wrong with the files and feeds, with counts and examples.',
    make: ({ tables }) => csvBlob(tables.issues),
  },
];
