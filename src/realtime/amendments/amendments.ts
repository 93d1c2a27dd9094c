/** Looks up what the open feeds published to amend a stream's schedule. */
import { addTo, groupBy } from '../../base/collections';
import { isPlace, type Stop } from '../../schedule/network';
import type { Schedule } from '../../schedule/schedule';
import type { Shape } from '../../schedule/shapes';
import type { Subject } from '../subject';
import { type Modifications, type Published, type Version, versionAt } from './published';
import { journeyOf, type ScheduledCall } from './recorder';

export const tripsSelectedBy = ({ content }: Modifications): string[] =>
  (content.selected_trips ?? []).flatMap(({ trip_ids = [] }) => trip_ids.map((id) => id.trim()));

export const shapeIdFor = ({ content }: Modifications, tripId: string): string =>
  content.selected_trips?.find(({ trip_ids }) => trip_ids?.some((id) => id.trim() === tripId))?.shape_id ??
  '';

export class Amendments {
  private readonly byTrip = new Map<string, Modifications[]>();
  private readonly shapes: Map<string, Version<Shape>[]>;

  /** `all` is what every feed of the stream's network published, as modifications often have a feed of their own. */
  constructor(
    readonly own: Published | undefined,
    all: readonly Published[],
  ) {
    const versions = all.flatMap(({ modifications }) => modifications);
    for (const version of versions.sort((a, b) => a.from - b.from || 0))
      for (const id of new Set(tripsSelectedBy(version))) addTo(this.byTrip, id, version);
    this.shapes = groupBy(
      all.flatMap(({ shapes }) => shapes),
      ({ id }) => id,
    );
  }

  /** Every version that selects a trip, on whichever days, the earliest first. */
  modificationsOf(tripId: string): readonly Modifications[] {
    return this.byTrip.get(tripId.trim()) ?? [];
  }

  /** The shape that modifications give a trip: a published one as it was at a time, or one of the schedule. */
  shapeOf(version: Modifications, tripId: string, schedule: Schedule, time: number): Shape | null {
    const id = shapeIdFor(version, tripId);
    return versionAt(this.shapes.get(id) ?? [], time)?.content ?? schedule.shapes.get(id) ?? null;
  }

  scheduledCallsOf(subject: Subject): readonly ScheduledCall[] {
    return this.own?.calls.get(journeyOf(subject)) ?? [];
  }
}

/** A view in which published stops and shapes are found by ID too, each as it was last given. */
export function withPublished(schedule: Schedule, all: readonly Published[]): Schedule {
  const latest = <Content>(versions: Version<Content>[]): Map<string, Content> =>
    new Map(versions.sort((a, b) => a.until - b.until || 0).map(({ id, content }) => [id, content]));
  const stops = latest(all.flatMap((published) => published.stops));
  const shapes = latest(all.flatMap((published) => published.shapes));
  if (stops.size + shapes.size === 0) return schedule;
  const stopsById = new Map(schedule.stopsById);
  for (const [id, { name, latitude, longitude, parentId }] of stops) {
    const stop: Stop = {
      row: schedule.stops.length + stopsById.size,
      id,
      name,
      latitude,
      longitude,
      located: isPlace(latitude, longitude),
      locationType: 0,
      parent: schedule.stopsById.get(parentId) ?? null,
      wheelchairBoarding: 0,
    };
    if (!stopsById.has(id)) stopsById.set(id, stop);
  }
  return Object.assign(Object.create(schedule) as Schedule, {
    stopsById,
    shapes: new Map([...shapes, ...schedule.shapes]),
  });
}
