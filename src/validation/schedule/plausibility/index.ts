/** transport-validator's checks of what a well-formed feed says: speeds, times, places and things unused. */
import type { ScheduleCheck } from '../check';
import { DUPLICATE_STOPS_CHECK } from './duplicateStops';
import { AGENCY_ID_CHECK, CALENDAR_CHECK } from './operation';
import { STOP_KIND_CHECK, STOP_PARENT_CHECK } from './stopKinds';
import { TRAVEL_CHECK } from './travel';
import { STOP_DURATION_CHECK, TRIP_ENDS_CHECK } from './trips';
import { UNUSED_SHAPE_CHECK, UNUSED_STOP_CHECK } from './unused';

export const PLAUSIBILITY_CHECKS: readonly ScheduleCheck[] = [
  CALENDAR_CHECK,
  AGENCY_ID_CHECK,
  TRIP_ENDS_CHECK,
  STOP_DURATION_CHECK,
  TRAVEL_CHECK,
  STOP_KIND_CHECK,
  STOP_PARENT_CHECK,
  DUPLICATE_STOPS_CHECK,
  UNUSED_STOP_CHECK,
  UNUSED_SHAPE_CHECK,
];
