/** Shares out what the feeds published to amend their schedules: stops, shapes and trip modifications. */
import { Amendments, tripsSelectedBy, withPublished } from '../../realtime/amendments/amendments';
import { type Published, publishedIn } from '../../realtime/amendments/published';
import { Timeline } from '../../realtime/timeline';
import type { Schedule } from '../../schedule/schedule';
import type { TracedStream } from '../../trips/streams/traced';
import type { CoveredStream } from '../ingest/coverage';

export class Publications {
  /** By stream name, for the few that published anything. */
  private readonly byStream = new Map<string, Published>();

  constructor(covered: readonly CoveredStream[]) {
    for (const { name, shards, snapshots } of covered) {
      if (!shards.some(({ shard }) => shard.amendments)) continue;
      this.byStream.set(name, publishedIn(shards, new Timeline(snapshots.map(({ time }) => time))));
    }
  }

  /** They serve where no schedule is open. */
  get stopNames(): [id: string, name: string][] {
    const stops = [...this.byStream.values()].flatMap((published) => published.stops);
    return stops.map(({ id, content }) => [id, content.name]);
  }

  /** A feed's stops and shapes go to the schedules that have a trip that it modifies, or else to all. */
  amend(schedules: readonly Schedule[]): Schedule[] {
    const owners = Array.from(this.byStream.values(), (published) => {
      const ids = published.modifications.flatMap(tripsSelectedBy);
      const knowing = schedules.filter(({ tripsById }) => ids.some((id) => tripsById.has(id)));
      return { published, schedules: knowing.length > 0 ? knowing : schedules };
    });
    return schedules.map((schedule) =>
      withPublished(
        schedule,
        owners.flatMap((owner) => (owner.schedules.includes(schedule) ? owner.published : [])),
      ),
    );
  }

  /** Gives each stream the amendments of those that share a schedule with it. */
  shareAmong(streams: readonly TracedStream[]): void {
    if (this.byStream.size === 0) return;
    for (const stream of streams) {
      const own = stream.timetables.all.map(({ data }) => data);
      const related = streams.filter(({ timetables }) =>
        timetables.all.some(({ data }) => own.includes(data)),
      );
      stream.amendments = new Amendments(
        this.byStream.get(stream.name),
        related.flatMap(({ name }) => this.byStream.get(name) ?? []),
      );
    }
  }
}
