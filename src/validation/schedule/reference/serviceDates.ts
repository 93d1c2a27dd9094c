/** Whether there is service to ride. */
import { isoDate } from '../../../base/time';
import type { Schedule } from '../../../schedule/schedule';
import type { Service } from '../../../schedule/services';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck, ScheduleFinding } from '../check';
import { aboutFile } from '../structure/subject';
import { atRow } from './findings';

export const DAYS_AHEAD = 7;

const EXPIRED_FEED: Rule = {
  code: 'ExpiredFeed',
  severity: 'Warning',
  explanation: 'The feed ended before the day of the realtime data, or before today where there is none.',
  fix: 'Publish a current feed, or open the one that was in force on that day.',
  alsoKnownAs: ['expired_calendar', 'feed_expiration_date7_days'],
};
const ENDS_SOON: Rule = {
  code: 'FeedExpiresSoon',
  severity: 'Warning',
  explanation: `The feed covers less than the next ${DAYS_AHEAD} days, and trip planners need time to load its successor.`,
  fix: 'Publish a feed that reaches further, ideally 30 days or more.',
  alsoKnownAs: ['feed_expiration_date7_days'],
};
const FUTURE: Rule = {
  code: 'FeedNotYetActive',
  severity: 'Warning',
  explanation:
    'No service starts until after the day of the realtime data, or after today where there is none.',
  fix: 'Publish current and coming service together, or open the feed that was in force on that day.',
  alsoKnownAs: ['future_calendar'],
};
const EXPIRED_SERVICE: Rule = {
  code: 'ExpiredService',
  severity: 'Warning',
  explanation: 'A service has run for the last time, while others in the feed go on.',
  fix: 'Remove the service and its trips, or extend its dates.',
  alsoKnownAs: ['expired_calendar'],
};
const NEVER_ACTIVE: Rule = {
  code: 'ServiceNeverActive',
  severity: 'Warning',
  explanation: 'A service runs on no day at all, so its trips are never shown.',
  fix: 'Give it weekdays or dates, or remove it with its trips.',
  alsoKnownAs: ['service_has_no_active_day_of_the_week'],
};

export function atService({ file, row, id }: Service, details: string): ScheduleFinding {
  return { file, row, objectType: 'Calendar', objectId: id, details };
}

export const calendarFileOf = ({ files }: Schedule): string =>
  files.has('calendar.txt') ? 'calendar.txt' : 'calendar_dates.txt';

function checkFeed(schedule: Schedule, report: ReportIssue, today: number): void {
  const { firstDay, lastDay } = schedule;
  const info = schedule.table('feed_info.txt');
  const declared = info.rowCount > 0 ? info.column('feed_end_date').number(0) : NaN;
  const calendar = calendarFileOf(schedule);
  const asOf = `It is checked as of ${isoDate(today)}.`;
  const end = declared < lastDay ? declared : lastDay;
  if (end < today + DAYS_AHEAD) {
    report(end < today ? EXPIRED_FEED : ENDS_SOON, () =>
      end === lastDay
        ? aboutFile(calendar, `The last day of service is ${isoDate(end)}. ${asOf}`)
        : atRow(info, 0, `feed_end_date is ${isoDate(end)}. ${asOf}`),
    );
  }
  if (firstDay > today)
    report(FUTURE, () => aboutFile(calendar, `The first day of service is ${isoDate(firstDay)}. ${asOf}`));
}

export const SERVICE_DATE_CHECK: ScheduleCheck = {
  rules: [EXPIRED_FEED, ENDS_SOON, FUTURE, EXPIRED_SERVICE, NEVER_ACTIVE],
  run(schedule, report, { today }) {
    checkFeed(schedule, report, today);
    for (const service of schedule.services.values()) {
      // Unreadable and reversed dates have rules of their own.
      const readable =
        service.file === 'calendar.txt' ? service.start <= service.end : service.exceptions.size > 0;
      if (!readable) continue;
      if (Number.isNaN(service.lastDay))
        report(NEVER_ACTIVE, () =>
          atService(service, 'Its weekdays, dates and exceptions leave no day on which it runs.'),
        );
      else if (service.lastDay < today && schedule.lastDay >= today)
        report(EXPIRED_SERVICE, () =>
          atService(service, `It last ran on ${isoDate(service.lastDay)}, before ${isoDate(today)}.`),
        );
    }
  },
};
