/** Answers the Schedule view. Schedules go by their names. */
import { type IdUse, usesOf } from '../../schedule/idLinks';
import { metadataOf, type ScheduleMetadata } from '../../schedule/metadata';
import { tripsPerDay as countTripsPerDay } from '../../schedule/tripsPerDay';
import type { FieldPlace } from '../../tables/table';
import type { QueryContext } from './context';

export const metadata = ({ presentation }: QueryContext, schedule: string): ScheduleMetadata =>
  metadataOf(presentation.schedule(schedule));

/** Departures on each of `count` service days, from a day counted from 1970-01-01. */
export const tripsPerDay = (
  { presentation }: QueryContext,
  schedule: string,
  firstDay: number,
  count: number,
): number[] => countTripsPerDay(presentation.schedule(schedule), firstDay, count);

/** The columns of a schedule that hold the same ID as this one. */
export const usesOfId = (
  { presentation }: QueryContext,
  schedule: string,
  place: FieldPlace,
  id: string,
): IdUse[] => usesOf(presentation.schedule(schedule), place, id);
