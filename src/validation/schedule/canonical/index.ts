/**
 * What MobilityData's validator would say of a schedule. The checks in this folder find what Tripbook's own rules
 * also find, but count it that validator's way. They run only when its report is asked for.
 */
import { compareText, getOrAdd } from '../../../base/collections';
import type { Schedule } from '../../../schedule/schedule';
import type { ValidationOptions } from '../check';
import { type AddNotice, type NoticeCode, NOTICES, type NoticeSample, type NoticeSeverity } from '../notices';
import { SCHEDULE_CHECKS } from '../validate';
import { noticeFeedWide } from './feedWide';
import { noticeKeys } from './keys';
import { type LoadedFeed, loadFeed } from './loading';
import { noticeRows } from './rows';
import { noticeShapes } from './shapes';
import { noticeStations } from './stations';
import { noticeStopTimes } from './stopTimes';
import { noticeTransfers } from './transfers';
import { noticeTranslations } from './translations';
import { noticeTrips } from './trips';
import { noticeZones } from './zones';

export interface NoticeTotal {
  code: NoticeCode;
  severity: NoticeSeverity;
  totalNotices: number;
  sampleNotices: NoticeSample[];
}

export interface CanonicalFindings {
  feed: LoadedFeed;
  options: ValidationOptions;
  /** By code. */
  notices: NoticeTotal[];
}

const CHECKS = [
  noticeKeys,
  noticeRows,
  noticeFeedWide,
  noticeStations,
  noticeTransfers,
  noticeTrips,
  noticeStopTimes,
  noticeShapes,
  noticeZones,
  noticeTranslations,
];

export async function canonicalFindings(
  schedule: Schedule,
  options: ValidationOptions,
): Promise<CanonicalFindings> {
  const totals = new Map<NoticeCode, NoticeTotal>();
  const add: AddNotice = (code, sample, count = 1) => {
    const total = getOrAdd(totals, code, () => ({
      code,
      severity: NOTICES[code].severity,
      totalNotices: 0,
      sampleNotices: [],
    }));
    total.totalNotices += count;
    if (total.sampleNotices.length < options.maxIssues) total.sampleNotices.push(sample());
  };
  const feed = await loadFeed(schedule, options, add);
  const addIfChecked: AddNotice = (code, sample) => {
    if (feed.isWhole || wouldBeChecked(feed, code, sample)) add(code, sample);
  };
  for (const check of CHECKS) check(feed, addIfChecked, options);
  for (const check of SCHEDULE_CHECKS)
    if (check.addsNotices) await check.run(feed.schedule, () => {}, options, addIfChecked);
  return { feed, options, notices: [...totals.values()].sort((a, b) => compareText(a.code, b.code)) };
}

function wouldBeChecked(feed: LoadedFeed, code: NoticeCode, sample: () => NoticeSample): boolean {
  const { files, judgesOneRow } = NOTICES[code];
  if (!judgesOneRow) return feed.hasLoaded(...files);
  const { filename = files[0], csvRowNumber } = sample();
  return feed.keepsLine(filename as string, csvRowNumber as number);
}
