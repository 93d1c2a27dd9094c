/** Cuts trails into the pieces from which runs are linked. */
import { getOrAdd } from '../../base/collections';
import { tripNameOf, vehicleOf } from '../../realtime/subject';
import type { Trail } from '../../trails/reader';
import type { PositionSpan, UpdateSpan } from '../../trails/trail';
import { type PositionRun, positionRunsOf, snapshotsIn } from '../identity/positionRuns';
import { type Run, runsOf } from '../identity/runs';
import { type Repair, RepairLog } from '../repairs/kinds';
import type { StreamReader } from '../streams/reader';
import type { Excerpt, Numbered } from './job';

export interface Survey {
  updates: Numbered<Run>[];
  positions: Numbered<PositionRun>[];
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
  readonly survey: Survey;
  private readonly log: RepairLog;
  /** Most trips of a route list the same stops, and surveys are kept. */
  private readonly lists = new Map<string, string[]>();

  constructor(private readonly reader: StreamReader) {
    this.log = new RepairLog(reader.stream.repairs.log.skipped);
    this.survey = { updates: [], positions: [], unused: [], repairs: this.log.repairs };
  }

  addPositions(trail: Trail, place: number, recorded: PositionSpan[]): void {
    const { reader } = this;
    for (const run of positionRunsOf(trail, reader.freshPositions(trail, recorded), reader.timeline))
      this.survey.positions.push({ ...run, trail: place });
  }

  addUpdates(trail: Trail, place: number, recorded: UpdateSpan[]): void {
    const { reader, survey } = this;
    const { spans, stale } = reader.freshUpdates(trail, recorded, this.log);
    const isNamed = tripNameOf(trail.subject) !== '' || vehicleOf(trail.subject) !== '';
    const leaveOut = (kind: 'stale' | 'nameless', own: readonly UpdateSpan[]): void => {
      if (own.length > 0)
        survey.unused.push({ kind, reports: snapshotsIn(own), trail: place, first: own[0].first });
    };
    leaveOut('stale', stale);
    if (!isNamed) return leaveOut('nameless', spans);
    for (const run of runsOf(trail, spans, reader.timeline))
      survey.updates.push({
        ...run,
        trail: place,
        opening: this.shared(run.opening),
        closing: this.shared(run.closing),
      });
  }

  private shared(list: string[]): string[] {
    return getOrAdd(this.lists, list.join('\n'), () => list);
  }
}
