/** Joins a stream's trails, finds its schedules, and judges what is wrong with it as a whole. */
import { evenSample } from '../../base/collections';
import { plural } from '../../base/units';
import type { Stream } from '../../realtime/streams';
import { Timeline } from '../../realtime/timeline';
import type { Schedule } from '../../schedule/schedule';
import { joinTrails, type PlacedTrails } from '../../trails/reader';
import { clockShifts } from '../repairs/clocks';
import { indexBase, omitsZeroDelays, swapsCoordinates } from '../repairs/fields';
import { type RepairKind, RepairLog } from '../repairs/kinds';
import { shufflesLists } from '../repairs/lists';
import { sampleOf } from '../repairs/sample';
import { describeSpelling, ID_KINDS, respelt, spellingsOf } from '../repairs/spelling';
import { type ListedTrip, listedTrips, timetablesFor } from './timetables';
import type { TracedStream } from './traced';

const SAMPLED_TRIPS = 200;

export function traceStream<Given extends Stream>(
  stream: Given,
  shards: readonly PlacedTrails[],
  schedules: readonly Schedule[],
  skipped: readonly RepairKind[],
): Given & TracedStream {
  const log = new RepairLog(skipped);
  let { snapshots } = stream;
  let timeline = new Timeline(snapshots.map(({ time }) => time));
  let trails = joinTrails(shards);
  const listed = listedTrips(trails, timeline);
  const timetables = timetablesFor(
    listed,
    schedules.map((schedule) => asSpelt(schedule, listed, log)),
  );
  const { best } = timetables;
  const sample = sampleOf(trails, timeline.times);
  if (stream.frozen) {
    const found = `The header’s timestamp stands still while ${plural(stream.frozen, 'snapshot')} change.`;
    log.note(
      'header-clock',
      found,
      'They were dated by their file names, or else by their entities’ timestamps.',
      stream.frozen,
    );
  }
  const shifts = clockShifts(sample, snapshots, timeline, best, log);
  if (shifts.header !== 0) {
    snapshots = snapshots.map((snapshot) => ({ ...snapshot, time: snapshot.time + shifts.header }));
    timeline = new Timeline(snapshots.map(({ time }) => time));
    trails = joinTrails(shards.map((shard) => ({ ...shard, clockShift: shifts.header })));
  }
  const lists = sample.updates.map(({ subject, spans }) => ({ subject, spans: spans[0].stops }));
  const repairs = {
    log,
    shifts,
    swapsCoordinates: swapsCoordinates(sample, best ? [best] : schedules, log),
    omitsZeroDelays: omitsZeroDelays(sample, log),
    shufflesLists: shufflesLists(sample, best),
    indexBases: { update: indexBase(lists, best, log), position: indexBase(sample.positions, best, log) },
  };
  return { ...stream, snapshots, timeline, trails, timetables, repairs };
}

function asSpelt(schedule: Schedule, listed: readonly ListedTrip[], log: RepairLog): Schedule {
  const sample = evenSample(listed, SAMPLED_TRIPS);
  const spellings = spellingsOf(
    {
      trips: sample.map(({ tripId }) => tripId),
      routes: sample.map(({ routeId }) => routeId),
      stops: sample.flatMap((trip) => trip.readStopIds()),
    },
    schedule,
  );
  const found = ID_KINDS.flatMap((kind) => (spellings[kind] ? describeSpelling(kind, spellings[kind]) : []));
  const done = `IDs were matched to ${schedule.name} without that difference.`;
  return found.length > 0 && log.note('ids', found.join(' '), done) ? respelt(schedule, spellings) : schedule;
}
