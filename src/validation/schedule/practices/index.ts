/** What the GTFS best practices advise, and what MobilityData's validator holds a feed to beyond the reference. */
import type { ScheduleCheck } from '../check';
import { CALENDAR_SPAN_CHECK } from './calendarSpans';
import { FARE_PRACTICE_CHECK } from './fares';
import { FAST_STRETCH_CHECK } from './fastStretches';
import { GEOGRAPHY_CHECK } from './geography';
import { LOCATION_KEY_CHECK } from './locationKeys';
import { MIXED_CASE_CHECK } from './mixedCase';
import { PHONE_CHECK } from './phones';
import { ROUTE_PRACTICE_CHECK } from './routes';
import { STOP_PRACTICE_CHECK } from './stops';
import { STOP_TIME_PRACTICE_CHECK } from './stopTimes';
import { TRIP_PRACTICE_CHECK } from './trips';
import { SHARED_URL_CHECK } from './urls';

export const PRACTICE_CHECKS: readonly ScheduleCheck[] = [
  CALENDAR_SPAN_CHECK,
  ROUTE_PRACTICE_CHECK,
  STOP_PRACTICE_CHECK,
  TRIP_PRACTICE_CHECK,
  STOP_TIME_PRACTICE_CHECK,
  FAST_STRETCH_CHECK,
  FARE_PRACTICE_CHECK,
  MIXED_CASE_CHECK,
  SHARED_URL_CHECK,
  PHONE_CHECK,
  GEOGRAPHY_CHECK,
  LOCATION_KEY_CHECK,
];
