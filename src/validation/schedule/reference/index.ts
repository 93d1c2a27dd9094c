/** What the GTFS reference asks beyond its declared schema. */
import type { ScheduleCheck } from '../check';
import { BLOCK_CHECK } from './blocks';
import { CONDITIONAL_FILES } from './conditionalFiles';
import { FARE_CHECK } from './fares';
import { FLEX_CHECK } from './flex';
import { PATHWAY_CHECK } from './pathways';
import { PUBLISHER_CHECK } from './publishers';
import { RANGE_CHECK } from './ranges';
import { RIDER_CONDITIONS } from './riderConditions';
import { SERVICE_DATE_CHECK } from './serviceDates';
import { TRANSFER_CHECK } from './transfers';
import { TRANSLATION_CHECK } from './translations';
import { TRIP_CONDITIONS } from './tripConditions';

export const REFERENCE_CHECKS: readonly ScheduleCheck[] = [
  CONDITIONAL_FILES,
  TRIP_CONDITIONS,
  RIDER_CONDITIONS,
  RANGE_CHECK,
  BLOCK_CHECK,
  SERVICE_DATE_CHECK,
  PUBLISHER_CHECK,
  PATHWAY_CHECK,
  TRANSFER_CHECK,
  FLEX_CHECK,
  FARE_CHECK,
  TRANSLATION_CHECK,
];
