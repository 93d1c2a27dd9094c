/** The files of the Export view. Their names and columns are public. */
import { csvBlob } from '../export/csv';
import { logbookCsv } from '../export/logbook';
import type { Schedule } from '../schedule/schedule';
import { INVALID_ARCHIVE } from '../validation/inputRules';
import type { Issue } from '../validation/issue';
import { WORKSPACE_FILE } from './api';
import type { Presentation } from './presentation';
import type { Results } from './results';
import type { Workspace } from './workspace';
import { saveWorkspace } from './workspaceFile';

export interface Download {
  name: string;
  description: string;
  make(presentation: Presentation, workspace: Workspace): Blob | Promise<Blob>;
}

const TABLES: readonly Download[] = [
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
    name: 'unseen_trips.csv',
    description: 'Scheduled trips that the feed never showed while it was up, on the routes that it carries.',
    make: ({ tables }) => csvBlob(tables.unseen_trips),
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
    name: 'alerts.csv',
    description:
      'One row for each version of each service alert: when it was seen, what it said, and about what.',
    make: ({ tables }) => csvBlob(tables.alerts),
  },
  {
    name: 'issues.csv',
    description: 'Everything found wrong with the files and feeds, with counts and examples.',
    make: ({ tables }) => csvBlob(tables.issues),
  },
];

const WORKSPACE: Download = {
  name: WORKSPACE_FILE,
  description:
    'Everything that is open, without the archives. Drop it here to reopen it, or with others to merge them.',
  make: (_, workspace) => saveWorkspace(workspace),
};

export function downloadsFor({ results }: Pick<Presentation, 'results'>): Download[] {
  return [...TABLES, ...reportsFor(results), WORKSPACE];
}

function reportsFor({ schedules, streams, issues, validated }: Results): Download[] {
  if (!validated) return [];
  if (schedules.length === 0 && streams.length === 0) {
    const fatal = issues.filter((issue) => issue.rule.code === INVALID_ARCHIVE.code);
    return fatal.length > 0 ? reportFiles('validation', null, fatal) : [];
  }
  return schedules.flatMap((schedule, at) =>
    reportFiles(
      at === 0 ? 'validation' : `validation-${at + 1}`,
      schedule,
      issues.filter((issue) => issue.source === schedule.name),
    ),
  );
}

function reportFiles(stem: string, schedule: Schedule | null, issues: readonly Issue[]): Download[] {
  const subject = schedule
    ? `The metadata and issues of ${schedule.name}`
    : 'Why the archive could not be opened';
  return (['json', 'yaml'] as const).map((format) => ({
    name: `${stem}.${format}`,
    description: `${subject}, as ${format.toUpperCase()} in the shape of transport-validator’s report.`,
    async make() {
      const { reportBlob, validationReport } = await import('../export/validationReport');
      return reportBlob(validationReport(schedule, issues), format);
    },
  }));
}
