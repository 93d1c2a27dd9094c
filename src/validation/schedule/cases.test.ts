import { describe, expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../pipeline/api';
import { parseCsv, testEngine } from '../../testing/engine';
import { hasSharedData, sharedFiles } from '../../testing/sharedData';

/** A folder of cases/schedule, its issues above Information, and the errors of its canonical report. */
const CASES: [folder: string, issues: string, errors: string, details?: RegExp][] = [
  ['block-overlap-in-layover', 'OverlappingBlockTrips', 'block_trips_with_overlapping_stop_times'],
  ['distance-past-shape-by-rounding', 'RoundedShapeDistance', 'trip_distance_exceeds_shape_distance'],
  ['doubled-carriage-returns', Array(7).fill('DoubledLineEnds').join(' '), ''],
  ['excel-workbook', 'ScheduleInWorkbook', 'missing_calendar_and_calendar_date_files missing_required_file'],
  [
    'leading-zeros-lost',
    Array(3).fill('InvalidReference').join(' '),
    'foreign_key_violation',
    /only by leading zeros/,
  ],
  ['logbook-leading-zeros-lost', 'StreamRepaired', '', /zeros/],
  ['malformed-url', 'InvalidUrl', 'invalid_url'],
  ['missing-shapes-file', 'InvalidShapeId', 'foreign_key_violation', /shapes.txt is missing/],
  ['old-style-translations', 'OutdatedFileFormat', 'missing_required_column', /old format/],
  ['platforms-as-duplicates', '', ''],
  ['quoted-word-before-comma', 'InvalidQuoting', 'invalid_row_length'],
  ['recommended-agency-id', 'MissingRecommendedValue MissingRecommendedValue', ''],
  ['spreadsheet-times-past-midnight', 'NonStandardForm NonStandardForm', 'invalid_time'],
  ['stop-near-origin', 'PointNearOrigin FastOverLongStretch', 'point_near_origin'],
  ['stop-without-coordinates', 'MissingCoordinates', 'stop_without_location'],
  ['swapped-coordinates', 'SwappedCoordinates', ''],
  ['time-runs-backwards', 'NegativeTravelTime', 'stop_time_with_arrival_before_previous_departure_time'],
  ['time-zone-abbreviation', 'InvalidTimezone', 'invalid_timezone', /read in Europe\/London/],
  ['too-fast-across-untimed-stop', 'FastOverLongStretch', ''],
  ['unambiguous-spreadsheet-dates', 'NonStandardForm NonStandardForm', 'invalid_date'],
  ['unnamed-empty-column', 'UnnamedColumn', 'empty_column_name'],
];

describe.skipIf(!hasSharedData)('the cases of schedules in ../shared/data', () => {
  test.each(CASES)('%s', async (folder, issues, errors, details = /^/) => {
    const engine = testEngine();
    await engine.configure({ ...DEFAULT_SETTINGS, validationDate: '2026-06-01' });
    await engine.open(sharedFiles(`cases/schedule/${folder}`).filter(({ path }) => !path.endsWith('.md')));
    const text = async (name: string) => (await engine.download(name)).text();
    const found = parseCsv(await text('issues.csv')).filter(({ severity }) => severity !== 'Information');
    expect(found.map(({ code }) => code).join(' ')).toBe(issues);
    expect(found.map((issue) => issue.details).join()).toMatch(details);
    const notices: { code: string; severity: string }[] = JSON.parse(await text('report.json')).notices;
    expect(notices.flatMap(({ code, severity }) => (severity === 'ERROR' ? code : [])).join(' ')).toBe(
      errors,
    );
  });
});
