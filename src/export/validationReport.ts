/** A schedule's metadata and issues in the shape of transport-validator's report. */
import { version } from '../../package.json';
import { firstIndexWhere, groupBy, sumOf } from '../base/collections';
import type { LonLat } from '../base/geo';
import { metadataOf, type ScheduleMetadata } from '../schedule/metadata';
import type { Stop } from '../schedule/network';
import type { Schedule } from '../schedule/schedule';
import type { Issue } from '../validation/issue';
import type { Severity } from '../validation/rule';

type Geometry = { type: 'Point'; coordinates: LonLat } | { type: 'LineString'; coordinates: LonLat[] };

interface Feature {
  type: 'Feature';
  geometry: Geometry | null;
  properties: Record<string, string>;
}

interface RelatedFile {
  file_name: string;
  line?: { line_number: number; headers: string[]; values: string[] };
}

interface ReportedIssue {
  severity: Severity;
  issue_type: string;
  object_id: string;
  object_type?: string;
  object_name?: string;
  related_objects: { id: string; object_type: string; name?: string }[];
  details?: string;
  related_file?: RelatedFile;
  geojson?: { type: 'FeatureCollection'; features: Feature[] };
}

export interface ValidationReport {
  metadata: (ScheduleMetadata & { issues_count: Record<string, number>; validator_version: string }) | null;
  validations: Record<string, ReportedIssue[]>;
}

export type ReportFormat = 'json' | 'yaml';

/** `schedule` is `null` where its archive could not be opened. */
export function validationReport(schedule: Schedule | null, issues: readonly Issue[]): ValidationReport {
  const groups = [...groupBy(issues, (issue) => issue.rule.code)];
  const byCode = <Value>(make: (own: Issue[]) => Value): Record<string, Value> =>
    Object.fromEntries(groups.map(([code, own]) => [code, make(own)]));
  return {
    metadata: schedule && {
      ...metadataOf(schedule),
      issues_count: byCode((own) => sumOf(own, (issue) => issue.count)),
      validator_version: version,
    },
    validations: byCode((own) => own.filter(isListed).map((issue) => reported(issue, schedule))),
  };
}

export async function reportBlob(report: ValidationReport, format: ReportFormat): Promise<Blob> {
  if (format === 'json')
    return new Blob([JSON.stringify(report, null, 2), '\n'], { type: 'application/json' });
  const { stringify } = await import('yaml');
  // Readers of YAML 1.1 would take IDs such as `NO` and `08:00` for other types unless they are quoted.
  const text = stringify(report, { compat: 'yaml-1.1', aliasDuplicateObjects: false, lineWidth: 0 });
  return new Blob([text], { type: 'application/yaml' });
}

/** The issue that only counts those beyond the cap is about no file and no object. */
const isListed = ({ file, objectType, objectId }: Issue): boolean => file + objectType + objectId !== '';

function reported(issue: Issue, schedule: Schedule | null): ReportedIssue {
  const features = featuresOf(issue, schedule);
  return {
    severity: issue.rule.severity,
    issue_type: issue.rule.code,
    object_id: issue.objectId,
    object_type: issue.objectType || undefined,
    object_name: issue.objectName,
    related_objects: (issue.related ?? []).map(({ id, objectType, name }) => ({
      id,
      object_type: objectType,
      name,
    })),
    details: issue.details || undefined,
    related_file: issue.file ? relatedFile(issue, schedule) : undefined,
    geojson: features.length > 0 ? { type: 'FeatureCollection', features } : undefined,
  };
}

function relatedFile({ file, line }: Issue, schedule: Schedule | null): RelatedFile {
  if (line === undefined) return { file_name: file };
  const table = schedule?.files.get(file);
  const columns = table?.columns ?? [];
  const row = table ? firstIndexWhere(table.rowCount, (at) => table.line(at) >= line) : 0;
  const isRow = table && row < table.rowCount && table.line(row) === line;
  return {
    file_name: file,
    line: {
      line_number: line,
      headers: columns.map((column) => column.name),
      values: isRow ? columns.map((column) => column.value(column.codes[row])) : [],
    },
  };
}

/** For a stop: a point for it and for each related stop, then a line to each of those. */
function featuresOf(issue: Issue, schedule: Schedule | null): Feature[] {
  const { objectType, objectId, objectName = '', related = [], geometry = [], details } = issue;
  const stopsNamed = (type: string, id: string): Stop[] => {
    const stop = type === 'Stop' ? schedule?.stopsById.get(id) : undefined;
    return stop ? [stop] : [];
  };
  const [stop] = stopsNamed(objectType, objectId);
  if (!stop)
    return geometry.length > 0
      ? [feature(geometryOf(geometry), { id: objectId, name: objectName, details })]
      : [];
  const others = related.flatMap((other) => stopsNamed(other.objectType, other.id));
  return [
    ...[stop, ...others].map((one) => feature(geometryOf(placeOf(one)), { id: one.id, name: one.name })),
    ...others.map((other) => {
      const line = geometryOf([...placeOf(stop), ...placeOf(other)]);
      return feature(line?.type === 'LineString' ? line : null, { details });
    }),
  ];
}

const placeOf = (stop: Stop): LonLat[] => (stop.located ? [[stop.longitude, stop.latitude]] : []);

function geometryOf(places: LonLat[]): Geometry | null {
  if (places.length === 0) return null;
  const [first] = places;
  return places.every(([longitude, latitude]) => longitude === first[0] && latitude === first[1])
    ? { type: 'Point', coordinates: first }
    : { type: 'LineString', coordinates: places };
}

function feature(geometry: Geometry | null, properties: Feature['properties']): Feature {
  return { type: 'Feature', geometry, properties };
}
