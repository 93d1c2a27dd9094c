/** The pieces that a survey finds, in the form in which they leave a thread and are kept for the next drop. */
import { getOrAdd } from '../../base/collections';
import { type Packed, Packer, Unpacker } from '../../base/packing';
import type { Trail } from '../../trails/reader';
import type { PositionRun } from '../identity/positionRuns';
import type { Run } from '../identity/runs';
import type { Numbered } from './job';

export interface PackedPieces extends Packed {
  /** Where those of positions begin, after those of updates. */
  positionsAt: number;
}

export function packPieces(
  updates: readonly Numbered<Run>[],
  positions: readonly Numbered<PositionRun>[],
): PackedPieces {
  const out = new Packer();
  const packCommon = (run: Numbered<Run | PositionRun>): void => {
    out.count(run.trail);
    out.count(run.first);
    out.count(run.last - run.first);
    out.number(run.openingSequence);
    out.number(run.closingSequence);
  };
  const text = (value: string): void => out.text(value);
  out.list(updates, (run) => {
    packCommon(run);
    out.list(run.opening, text);
    out.list(run.closing, text);
    const base = Math.max(0, Math.floor(run.openingTime)) || 0;
    out.count(base);
    out.number(run.openingTime, base);
    out.list(run.closingTimes, (time) => out.number(time, base));
    out.count(Number(run.advanced));
    out.number(run.clockVotes);
  });
  const positionsAt = out.length;
  out.list(positions, (run) => {
    packCommon(run);
    for (const { latitude, longitude } of [run.opensAt, run.closesAt]) {
      out.number(latitude);
      out.number(longitude);
    }
  });
  return { ...out.finish(), positionsAt };
}

/** Most trips of a route list the same stops, so they share the lists in `known`. */
export function unpackUpdates(
  packed: PackedPieces,
  trails: readonly Trail[],
  known: Map<string, string[]>,
): Run[] {
  const from = new Unpacker(packed, 0, packed.positionsAt);
  const list: string[] = [];
  const stops = (): string[] => {
    list.length = from.count();
    for (let at = 0; at < list.length; at++) list[at] = from.text();
    return getOrAdd(known, list.join('\n'), () => [...list]);
  };
  return from.list(() => {
    const { trail, first, last, openingSequence, closingSequence } = unpackCommon(from, trails);
    const [opening, closing, base] = [stops(), stops(), from.count()];
    return {
      trail,
      first,
      last,
      openingSequence,
      closingSequence,
      opening,
      closing,
      openingTime: from.number(base),
      closingTimes: from.list(() => from.number(base)),
      advanced: from.count() === 1,
      clockVotes: from.number(),
    };
  });
}

export function unpackPositions(packed: PackedPieces, trails: readonly Trail[]): PositionRun[] {
  const from = new Unpacker(packed, packed.positionsAt);
  const place = (): PositionRun['opensAt'] => ({ latitude: from.number(), longitude: from.number() });
  return from.list(() => {
    const { trail, first, last, openingSequence, closingSequence } = unpackCommon(from, trails);
    return { trail, first, last, openingSequence, closingSequence, opensAt: place(), closesAt: place() };
  });
}

function unpackCommon(from: Unpacker, trails: readonly Trail[]): Pick<Run, keyof Run & keyof PositionRun> {
  const trail = trails[from.count()];
  const first = from.count();
  return {
    trail,
    first,
    last: first + from.count(),
    openingSequence: from.number(),
    closingSequence: from.number(),
  };
}
