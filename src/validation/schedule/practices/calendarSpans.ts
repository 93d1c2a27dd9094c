/** How the days of service lie against today, and against the dates in feed_info.txt. */
import { firstIndexWhere } from '../../../base/collections';
import { gtfsDate, isoDate } from '../../../base/time';
import type { Schedule } from '../../../schedule/schedule';
import type { Service } from '../../../schedule/services';
import { tripsPerDay } from '../../../schedule/tripsPerDay';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { type AddNotice, sampleAt } from '../notices';
import { atRow } from '../reference/findings';
import { atService, calendarFileOf, DAYS_AHEAD } from '../reference/serviceDates';
import { aboutFile } from '../structure/subject';

const ADVISED_DAYS_AHEAD = 30;
/** A service that runs once a fortnight has gaps this long. */
const LONGEST_GAP = 13;
const FURTHEST_DAYS_AHEAD = 2 * 365;
const MOST_IDLE_DAYS = 14;
/** A day has the main service if it has this share of the trips of a busy day. */
const MAIN_SHARE = 0.75;
/** A busy day is one that this share of days, but no more than this many, are busier than. Events are the busiest. */
const [BUSIEST_SHARE, MOST_BUSIEST_DAYS] = [0.1, 30];
/** Calendars may run to the year 9999. Each is followed for a century. */
const MOST_DAYS = 36_525;

const ENDS_IN_A_MONTH: Rule = {
  code: 'FeedExpiresWithinMonth',
  severity: 'Warning',
  explanation: `feed_end_date is less than ${ADVISED_DAYS_AHEAD} days away, so riders cannot plan far ahead.`,
  fix: 'Publish a feed that reaches further.',
  alsoKnownAs: ['feed_expiration_date30_days'],
};
const STARTS_LATER: Rule = {
  code: 'FeedStartsLater',
  severity: 'Information',
  explanation: 'feed_start_date is still to come, so apps may not use the feed yet.',
  fix: 'Publish current and coming service together, unless this feed is meant to wait.',
  alsoKnownAs: ['future_feed'],
};
const THIN_WEEK: Rule = {
  code: 'MainServiceNotInComingWeek',
  severity: 'Warning',
  explanation: `The period in which most trips run does not cover the next ${DAYS_AHEAD} days. A few services that run on for longer can hide that a feed has in effect ended.`,
  fix: 'Extend the calendars of the main services, or publish the feed that is in force.',
  alsoKnownAs: ['trip_coverage_not_active_for_next7_days'],
};
const GAP: Rule = {
  code: 'LongGapInService',
  severity: 'Information',
  explanation: `A service of calendar.txt does not run for more than ${LONGEST_GAP} days on end. Each service is listed once.`,
  fix: 'Check its dates and exceptions. School holidays and seasons are good reasons.',
  alsoKnownAs: ['big_gap_in_service'],
};
const FAR_END: Rule = {
  code: 'ServiceEndsFarAhead',
  severity: 'Information',
  explanation:
    'A service runs for more than two years from now, which is longer than timetables are known. Apps will show it long after it has changed.',
  fix: 'End it on the last day for which the timetable is decided.',
  alsoKnownAs: ['service_extends_far_in_the_future'],
};
const OUTSIDE: Rule = {
  code: 'ServiceOutsideFeedDates',
  severity: 'Information',
  explanation:
    'A service runs before feed_start_date or after feed_end_date, on days for which the feed does not vouch.',
  fix: 'Widen the dates in feed_info.txt, or cut the service to them.',
  alsoKnownAs: ['service_window_outside_feed_period'],
};
const IDLE: Rule = {
  code: 'FeedDatesBeyondService',
  severity: 'Information',
  explanation: `The dates in feed_info.txt reach more than ${MOST_IDLE_DAYS} days beyond all service. That tells apps that nothing runs on those days.`,
  fix: 'Narrow the dates, or add the service that is missing.',
  alsoKnownAs: ['feed_valid_beyond_total_service_window'],
};

/** The services that trips use and that ever run, and the first and last days of them all. */
export function serviceWindowOf({ trips }: Schedule): { services: Service[]; first: number; last: number } {
  const used = new Set(trips.map(({ service }) => service));
  const services = [...used].filter(
    (service): service is Service => !!service && !Number.isNaN(service.firstDay),
  );
  return {
    services,
    first: services.reduce((day, { firstDay }) => Math.min(day, firstDay), Infinity),
    last: services.reduce((day, { lastDay }) => Math.max(day, lastDay), -Infinity),
  };
}

function checkFeedDates(schedule: Schedule, today: number, report: ReportIssue, notice: AddNotice): void {
  const info = schedule.table('feed_info.txt');
  const { services, first, last } = serviceWindowOf(schedule);
  const currentDate = gtfsDate(today);
  if (services.length > 0 && first > today)
    notice('future_calendar', () => ({ minServiceStartDate: isoDate(first), currentDate: isoDate(today) }));
  if (info.rowCount === 0) return;
  const [start, end] = ['feed_start_date', 'feed_end_date'].map((field) => info.column(field).number(0));
  const asOf = `It is checked as of ${isoDate(today)}.`;
  if (
    info
      .column('feed_start_date')
      .numbers.subarray(1)
      .every((day) => day > today) &&
    start > today
  ) {
    report(STARTS_LATER, () => atRow(info, 0, `feed_start_date is ${isoDate(start)}. ${asOf}`));
    notice('future_feed', () => ({ feedStartDate: gtfsDate(start), currentDate }));
  }
  const ahead = [DAYS_AHEAD, ADVISED_DAYS_AHEAD].find((days) => end < today + days);
  if (ahead)
    notice(ahead === DAYS_AHEAD ? 'feed_expiration_date7_days' : 'feed_expiration_date30_days', () => ({
      ...sampleAt(info, 0, 'csvRowNumber feedEndDate'),
      currentDate,
      suggestedExpirationDate: gtfsDate(today + ahead),
    }));
  if (ahead === ADVISED_DAYS_AHEAD)
    report(ENDS_IN_A_MONTH, () => atRow(info, 0, `feed_end_date is ${isoDate(end)}. ${asOf}`));

  if (Number.isNaN(start + end) || services.length === 0) return;
  const declared = `the feed is for ${isoDate(start)} to ${isoDate(end)}`;
  for (const service of services) {
    const { id, firstDay, lastDay } = service;
    if (firstDay >= start && lastDay <= end) continue;
    report(OUTSIDE, () =>
      atService(service, `It runs from ${isoDate(firstDay)} to ${isoDate(lastDay)}, but ${declared}.`),
    );
    notice('service_window_outside_feed_period', () => ({
      serviceId: id,
      serviceWindowStartDate: isoDate(firstDay),
      serviceWindowEndDate: isoDate(lastDay),
      daysBeforeFeedStart: Math.max(0, start - firstDay),
      daysAfterFeedEnd: Math.max(0, lastDay - end),
    }));
  }
  if (start >= first - MOST_IDLE_DAYS && end <= last + MOST_IDLE_DAYS) return;
  report(IDLE, () =>
    atRow(info, 0, `Trips run from ${isoDate(first)} to ${isoDate(last)}, but ${declared}.`),
  );
  notice('feed_valid_beyond_total_service_window', () => ({
    feedStartDate: isoDate(start),
    feedEndDate: isoDate(end),
    serviceWindowStartDate: isoDate(first),
    serviceWindowEndDate: isoDate(last),
  }));
}

/** Pairs of days on which it runs, with a long gap between. Only exceptions can make one. */
function longGapsOf(service: Service): [before: number, after: number][] {
  const { start, end, weekdays, exceptions, lastDay } = service;
  const added = [...exceptions.keys()].filter((day) => exceptions.get(day)).sort((a, b) => a - b);
  const nextAfter = (day: number): number => {
    const next = added[firstIndexWhere(added.length, (at) => added[at] > day)] ?? Infinity;
    for (let later = Math.max(day + 1, start); weekdays !== 0 && later <= end && later < next; later++)
      if (service.runsOn(later)) return later;
    return next;
  };
  const lastException = [...exceptions.keys()].reduce((a, b) => Math.max(a, b), -Infinity);
  const gaps: [number, number][] = [];
  for (let day = service.firstDay, next; day < lastDay && day <= lastException; day = next) {
    next = nextAfter(day);
    if (next - day - 1 > LONGEST_GAP) gaps.push([day, next]);
  }
  return gaps;
}

function checkService(service: Service, today: number, report: ReportIssue, notice: AddNotice): void {
  const { id: serviceId, lastDay } = service;
  for (const [before, after] of longGapsOf(service)) {
    report(
      GAP,
      () => atService(service, `After ${isoDate(before)} it next runs on ${isoDate(after)}.`),
      1,
      service,
    );
    notice('big_gap_in_service', () => ({
      serviceId,
      gapStartDate: isoDate(before),
      gapEndDate: isoDate(after),
      gapDurationDays: after - before - 1,
    }));
  }
  if (!(lastDay - today > FURTHEST_DAYS_AHEAD)) return;
  report(FAR_END, () => atService(service, `It runs until ${isoDate(lastDay)}.`));
  notice('service_extends_far_in_the_future', () => ({ serviceId, serviceWindowEndDate: isoDate(lastDay) }));
}

function checkMainService(schedule: Schedule, today: number, report: ReportIssue, notice: AddNotice): void {
  const { firstDay, lastDay } = schedule;
  const from = Math.max(firstDay, Math.min(today, lastDay) - MOST_DAYS);
  const counts = Number.isNaN(from)
    ? []
    : tripsPerDay(schedule, from, Math.min(lastDay, Math.max(today, from) + MOST_DAYS) - from + 1);
  const sorted = Float64Array.from(counts.filter((count) => count > 0)).sort();
  if (sorted.length === 0) return;
  const busy =
    sorted[Math.max(Math.floor(sorted.length * (1 - BUSIEST_SHARE)), sorted.length - MOST_BUSIEST_DAYS)];
  const isMain = (count: number): boolean => count > 0 && count >= Math.floor(MAIN_SHARE * busy);
  const [start, end] = [from + counts.findIndex(isMain), from + counts.findLastIndex(isMain)];
  if (start <= today && end >= today + DAYS_AHEAD) return;
  notice('trip_coverage_not_active_for_next7_days', () => ({
    currentDate: gtfsDate(today),
    serviceWindowStartDate: gtfsDate(start),
    serviceWindowEndDate: gtfsDate(end),
  }));
  // A feed with no service at all in that week has a rule of its own.
  if (firstDay > today || lastDay < today + DAYS_AHEAD) return;
  const details = `Most trips run from ${isoDate(start)} to ${isoDate(end)}. It is checked as of ${isoDate(today)}.`;
  report(THIN_WEEK, () => aboutFile(calendarFileOf(schedule), details));
}

export const CALENDAR_SPAN_CHECK: ScheduleCheck = {
  rules: [ENDS_IN_A_MONTH, STARTS_LATER, THIN_WEEK, GAP, FAR_END, OUTSIDE, IDLE],
  addsNotices: true,
  run(schedule, report, { today }, notice) {
    checkFeedDates(schedule, today, report, notice);
    checkMainService(schedule, today, report, notice);
    for (const service of schedule.services.values())
      if (service.file === 'calendar.txt') checkService(service, today, report, notice);
  },
};
