/** Notices about which files a feed has, its agencies, its calendars and its fares. */
import { getOrAdd, groupBy } from '../../../base/collections';
import type { Schedule } from '../../../schedule/schedule';
import type { GtfsTable } from '../../../schedule/table';
import type { ValidationOptions } from '../check';
import { type AddNotice, type NoticeCode, sampleAt } from '../notices';
import { FILES_OF_AN_AGENCY } from '../structure/values';
import type { LoadedFeed } from './loading';

function noticeFiles({ files, data }: Schedule, notice: AddNotice): void {
  if (!files.has('stops.txt') && data.locations === null)
    notice('missing_required_file', () => ({ filename: 'stops.txt' }));
  if (!files.has('calendar.txt') && !files.has('calendar_dates.txt'))
    notice('missing_calendar_and_calendar_date_files', () => ({}));
  if (!files.has('feed_info.txt'))
    notice(files.has('translations.txt') ? 'missing_required_file' : 'missing_recommended_file', () => ({
      filename: 'feed_info.txt',
    }));
  for (const fileNameB of ['route_networks.txt', 'networks.txt'])
    if (files.has(fileNameB) && files.get('routes.txt')?.has('network_id'))
      notice('route_networks_specified_in_more_than_one_file', () => ({
        fieldName: 'network_id',
        fileNameA: 'routes.txt',
        fileNameB,
      }));
}

function noticeAgencyIds(feed: LoadedFeed, notice: AddNotice): void {
  const { agencies } = feed.schedule;
  for (const filename of FILES_OF_AN_AGENCY) {
    if (agencies.length === 0 || !feed.hasLoaded('agency.txt', filename)) continue;
    const table = feed.schedule.table(filename);
    for (let row = 0; row < table.rowCount; row++) {
      if (!table.column('agency_id').isEmpty(row)) continue;
      const at = { filename, csvRowNumber: table.line(row) };
      if (agencies.length === 1)
        notice('missing_recommended_field', () => ({ ...at, fieldName: 'agency_id' }));
      else
        notice('missing_required_agency_id', () => ({
          ...at,
          agencyName: filename === 'agency.txt' ? agencies[row].name : undefined,
        }));
    }
  }
}

function noticeAgencies(schedule: Schedule, notice: AddNotice): void {
  const table = schedule.table('agency.txt');
  const languages = table.column('agency_lang');
  const feedLang = schedule.table('feed_info.txt').column('feed_lang').values.at(1);
  const differ = (one: string, other: string): boolean => one.toLowerCase() !== other.toLowerCase();
  const languageOf = (tag: string): string => tag.toLowerCase().split('-')[0];
  for (const { row, timeZone } of schedule.agencies) {
    const csvRowNumber = table.line(row);
    const expected = schedule.agencies[0].timeZone;
    if (timeZone !== expected)
      notice('inconsistent_agency_timezone', () => ({ csvRowNumber, expected, actual: timeZone }));
    if (languages.isEmpty(row)) continue;
    const [own, first] = [languages.text(row), languages.values[1]];
    if (differ(own, first))
      notice('inconsistent_agency_lang', () => ({
        csvRowNumber,
        expected: languageOf(first),
        actual: languageOf(own),
      }));
    if (feedLang && differ(feedLang, 'mul') && differ(feedLang, own))
      notice('feed_info_lang_and_agency_lang_mismatch', () => ({
        ...sampleAt(table, row, 'csvRowNumber agencyId agencyName agencyLang'),
        feedLang,
      }));
  }
}

/** A feed of dates alone is told only once all its services have ended. */
function noticeExpiry(schedule: Schedule, today: number, notice: AddNotice): void {
  const isByDates = schedule.table('calendar.txt').rowCount === 0;
  for (const { file, row, lastDay } of schedule.services.values())
    if (lastDay < today && (isByDates ? schedule.lastDay < today : file === 'calendar.txt'))
      notice('expired_calendar', () => sampleAt(schedule.table(file), row, 'csvRowNumber serviceId'));
}

function noticeOverlaps(
  code: NoticeCode,
  table: GtfsTable,
  key: string[],
  names: string,
  notice: AddNotice,
): void {
  const [start, end] = ['start_time', 'end_time'].map(
    (field) => (row: number) => table.column(field).number(row) || 0,
  );
  const groups = groupBy(Array(table.rowCount).keys(), (row) =>
    key.map((field) => table.column(field).codes[row]).join(),
  );
  for (const rows of groups.values()) {
    rows.sort((a, b) => start(a) - start(b) || end(a) - end(b));
    for (let at = 1; at < rows.length; at++)
      if (start(rows[at]) < end(rows[at - 1]))
        notice(code, () => ({
          ...sampleAt(table, rows[at - 1], 'prevCsvRowNumber prevEndTime'),
          ...sampleAt(table, rows[at], `currCsvRowNumber currStartTime ${names}`),
        }));
  }
}

function noticeDefaultCategories(schedule: Schedule, notice: AddNotice): void {
  const categories = schedule.table('rider_categories.txt');
  const defaults = new Set<string>();
  for (let row = 0; row < categories.rowCount; row++)
    if (categories.column('is_default_fare_category').number(row) === 1)
      defaults.add(categories.column('rider_category_id').text(row));
  const table = schedule.table('fare_products.txt');
  const firstRows = new Map<string, Map<string, number>>();
  for (let row = 0; row < table.rowCount; row++) {
    const [product, category] = ['fare_product_id', 'rider_category_id'].map((field) =>
      table.column(field).text(row),
    );
    if (defaults.has(category))
      getOrAdd(
        getOrAdd(firstRows, product, () => new Map()),
        category,
        () => row,
      );
  }
  for (const rows of firstRows.values()) {
    const [first, second] = rows.values();
    if (rows.size > 1)
      notice('fare_product_with_multiple_default_rider_categories', () => ({
        ...sampleAt(table, first, 'fareProductId csvRowNumber1 riderCategoryId1'),
        ...sampleAt(table, second, 'csvRowNumber2 riderCategoryId2'),
      }));
  }
}

export function noticeFeedWide(feed: LoadedFeed, notice: AddNotice, { today }: ValidationOptions): void {
  const { schedule } = feed;
  noticeFiles(schedule, notice);
  noticeAgencyIds(feed, notice);
  noticeAgencies(schedule, notice);
  noticeExpiry(schedule, today, notice);
  noticeOverlaps('overlapping_frequency', schedule.table('frequencies.txt'), ['trip_id'], 'tripId', notice);
  noticeOverlaps(
    'timeframe_overlap',
    schedule.table('timeframes.txt'),
    ['timeframe_group_id', 'service_id'],
    'timeframeGroupId serviceId',
    notice,
  );
  noticeDefaultCategories(schedule, notice);
}
