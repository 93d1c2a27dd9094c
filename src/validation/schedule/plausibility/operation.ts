/** Whether the feed says when its trips run, and who runs them. */
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { relatedRoute } from './subjects';

const NO_CALENDAR: Rule = {
  code: 'NoCalendar',
  severity: 'Error',
  explanation: 'Neither calendar.txt nor calendar_dates.txt has a row, so no trip ever runs.',
  fix: 'Give the days of each service in one or both of those files.',
  alsoKnownAs: ['missing_calendar_and_calendar_date_files'],
};

const MISSING_AGENCY_ID: Rule = {
  code: 'MissingAgencyId',
  severity: 'Error',
  explanation: 'The feed has several agencies, and a route does not say which of them runs it.',
  fix: 'Fill in the route’s agency_id.',
  alsoKnownAs: ['missing_required_agency_id'],
};

export const CALENDAR_CHECK: ScheduleCheck = {
  rules: [NO_CALENDAR],
  run(schedule, report) {
    const files = ['calendar.txt', 'calendar_dates.txt'];
    if (files.some((file) => schedule.table(file).rowCount > 0)) return;
    const states = files.map((file) => `${file} ${schedule.files.has(file) ? 'has no rows' : 'is missing'}`);
    report(NO_CALENDAR, () => ({
      file: files.find((file) => schedule.files.has(file)) ?? files[0],
      objectType: 'Calendar',
      objectId: '',
      details: `${states.join(', and ')}.`,
    }));
  },
};

export const AGENCY_ID_CHECK: ScheduleCheck = {
  rules: [MISSING_AGENCY_ID],
  run(schedule, report) {
    const agencies = schedule.agencies.length;
    if (agencies < 2) return;
    const agencyIds = schedule.table('routes.txt').column('agency_id');
    for (const route of schedule.routes) {
      if (!agencyIds.isEmpty(route.row)) continue;
      report(MISSING_AGENCY_ID, () => ({
        file: 'routes.txt',
        row: route.row,
        objectType: 'Route',
        objectId: route.id,
        objectName: relatedRoute(route).name,
        details: `Route ${route.id} has no agency_id, and the feed has ${agencies} agencies.`,
      }));
    }
  },
};
