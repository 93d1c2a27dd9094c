/** Cuts trails into the pieces from which runs are linked. */
import { tripNameOf, vehicleOf } from '../../realtime/subject';
import type { Trail } from '../../trails/reader';
import type { PositionSpan, UpdateSpan } from '../../trails/trail';
import { type PositionRun, positionRunsOf, snapshotsIn } from '../identity/positionRuns';
import { type Run, runsOf } from '../identity/runs';
import { type Repair, RepairLog } from '../repairs/kinds';
import type { StreamReader } from '../streams/reader';
import type { Excerpt, Numbered } from './job';
import { type PackedPieces, packPieces } from './packedPieces';

export interface Survey {
  pieces: PackedPieces;
  /** Updates that make no run: how many, and the first snapshot with one. */
  unused: { kind: 'stale' | 'nameless'; reports: number; trail: number; first: number }[];
  repairs: Repair[];
}

export interface SurveyJob<More = unknown> {
  excerpt: Excerpt;
  result(): Promise<Survey & More>;
}

export const isSurveyed = ({ kind, subject }: Trail): boolean =>
  kind === 'update' || (kind === 'position' && tripNameOf(subject) !== '');

/** It is given each trail with its place in the job, and all its spans as they were recorded, which it may change. */
export class Surveyor {
  private readonly updates: Numbered<Run>[] = [];
  private readonly positions: Numbered<PositionRun>[] = [];
  private readonly unused: Survey['unused'] = [];
  private readonly log: RepairLog;

  constructor(private readonly reader: StreamReader) {
    this.log = new RepairLog(reader.stream.repairs.log.skipped);
  }

  addPositions(trail: Trail, place: number, recorded: PositionSpan[]): void {
    const { reader } = this;
    for (const run of positionRunsOf(trail, reader.freshPositions(trail, recorded), reader.timeline))
      this.positions.push({ ...run, trail: place });
  }

  addUpdates(trail: Trail, place: number, recorded: UpdateSpan[]): void {
    const { reader } = this;
    const { spans, stale } = reader.freshUpdates(trail, recorded, this.log);
    const isNamed = tripNameOf(trail.subject) !== '' || vehicleOf(trail.subject) !== '';
    const leaveOut = (kind: 'stale' | 'nameless', own: readonly UpdateSpan[]): void => {
      if (own.length > 0)
        this.unused.push({ kind, reports: snapshotsIn(own), trail: place, first: own[0].first });
    };
    leaveOut('stale', stale);
    if (!isNamed) return leaveOut('nameless', spans);
    for (const run of runsOf(trail, spans, reader.timeline)) this.updates.push({ ...run, trail: place });
  }

  finish(): Survey {
    return {
      pieces: packPieces(this.updates, this.positions),
      unused: this.unused,
      repairs: this.log.repairs,
    };
  }
}
