/** The files of the Export view. Their names and columns are public. */
import { isPlaceable } from '../../export/calls';
import type { Schedule } from '../../schedule/schedule';
import { INVALID_ARCHIVE } from '../../validation/inputRules';
import type { Issue } from '../../validation/issue';
import { type InputFile, WORKSPACE_FILE } from '../api';
import { type DownloadOptions, type FormatName, FORMATS } from '../api/downloads';
import type { QueryContext } from './context';
import type { Results } from '../results/results';
import { chooseSchedules } from '../results/scheduleChoice';
import { saveWorkspace } from '../ingest/workspaceFile';

export interface Download {
  name: string;
  description: string;
  make(context: QueryContext, options: DownloadOptions): Blob | Promise<Blob>;
  /** For one that can be a zip of several files: its files, unzipped. */
  files?(context: QueryContext, options: DownloadOptions): Promise<InputFile[]>;
}

const WORKSPACE: Download = {
  name: WORKSPACE_FILE,
  description:
    'Everything that is open, without the archives. Drop it here to reopen it, or with others to merge them.',
  make: ({ workspace }) => saveWorkspace(workspace),
};

export function downloadsFor({ results }: Pick<QueryContext, 'results'>): Download[] {
  const formats = FORMATS.filter(({ name }) => isOffered(name, results)).map((format): Download => ({
    name: format.name,
    description: format.description,
    make: async (...given) => (await import('./downloadWriters')).writeDownload(format, ...given),
    files: async (...given) => (await import('./downloadWriters')).writeFiles(format, ...given),
  }));
  return [...formats, ...reportsFor(results), WORKSPACE];
}

export function downloadNamed(name: string, context: QueryContext): Download {
  const offered = downloadsFor(context).find((candidate) => candidate.name === name);
  if (!offered) throw new Error(`There is no download named ${name}.`);
  return offered;
}

const hasPlaces = ({ stops }: Schedule): boolean => stops.some((stop) => stop.located);

/** Places are never made up, so the files that need them wait for a schedule. */
function isOffered(name: FormatName, results: Results): boolean {
  const { logbook, schedules } = results;
  const chosen = chooseSchedules(results);
  switch (name) {
    case 'gtfs.zip':
      return logbook.trips.some((trip) => isPlaceable(logbook, trip, chosen));
    case 'stops.geojson':
      return (logbook.eventCount > 0 ? [...chosen.values()] : schedules).some(hasPlaces);
    case 'segments.geojson':
      return logbook.eventCount > 0 && [...chosen.values()].some(hasPlaces);
    default:
      return true;
  }
}

function reportsFor({ schedules, streams, issues, validated }: Results): Download[] {
  if (!validated) return [];
  if (schedules.length === 0 && streams.length === 0) {
    const fatal = issues.filter((issue) => issue.rule.code === INVALID_ARCHIVE.code);
    return fatal.length > 0 ? reportFiles('validation', null, fatal) : [];
  }
  return schedules.flatMap((schedule, at) => {
    const suffix = at === 0 ? '' : `-${at + 1}`;
    const own = issues.filter((issue) => issue.source === schedule.name);
    return [
      ...reportFiles(`validation${suffix}`, schedule, own),
      canonicalFile(`report${suffix}.json`, schedule),
    ];
  });
}

const canonicalFile = (name: string, schedule: Schedule): Download => ({
  name,
  description: `What MobilityData’s canonical validator would report of ${schedule.name}, with its codes, severities and totals.`,
  async make() {
    const [{ canonicalReport }, { findingsOf }] = await Promise.all([
      import('../../export/canonicalReport'),
      import('../results/notices'),
    ]);
    return canonicalReport(await findingsOf(schedule));
  },
});

function reportFiles(stem: string, schedule: Schedule | null, issues: readonly Issue[]): Download[] {
  const subject = schedule
    ? `The metadata and issues of ${schedule.name}`
    : 'Why the archive could not be opened';
  return (['json', 'yaml'] as const).map((format) => ({
    name: `${stem}.${format}`,
    description: `${subject}, as ${format.toUpperCase()} in the shape of transport-validator’s report.`,
    async make() {
      const { reportBlob, validationReport } = await import('../../export/validationReport');
      return reportBlob(validationReport(schedule, issues), format);
    },
  }));
}
