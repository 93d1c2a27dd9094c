import { ABOUT_FILES } from './about';
import { FARE_FILES } from './fares';
import { FLEX_FILES } from './flex';
import { NETWORK_FILES } from './network';
import { TIMETABLE_FILES } from './timetable';
import type { FileSpec } from './types';

/** Every file of the GTFS reference, by name. */
export const SCHEMA: ReadonlyMap<string, FileSpec> = new Map(
  [...NETWORK_FILES, ...TIMETABLE_FILES, ...FARE_FILES, ...FLEX_FILES, ...ABOUT_FILES].map((spec) => [
    spec.name,
    spec,
  ]),
);
