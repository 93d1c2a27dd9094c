/** The job that cuts trails into the pieces from which runs are linked. */
import { getOrAdd } from '../../base/collections';
import { tripNameOf, vehicleOf } from '../../realtime/subject';
import { type PositionRun, positionRunsOf, snapshotsIn } from '../identity/positionRuns';
import { type Run, runsOf } from '../identity/runs';
import { type Repair, RepairLog } from '../repairs/kinds';
import type { Numbered, Task } from './job';

export interface Survey {
  updates: Numbered<Run>[];
  positions: Numbered<PositionRun>[];
  /** Updates that make no run: how many, and the first snapshot with one. */
  unused: { kind: 'stale' | 'nameless'; reports: number; trail: number; first: number }[];
  repairs: Repair[];
}

export const SURVEY: Task<null, Survey> = {
  name: 'survey',
  *work(_, { reader, trails }) {
    const log = new RepairLog(reader.stream.repairs.log.skipped);
    const survey: Survey = { updates: [], positions: [], unused: [], repairs: log.repairs };
    // Most trips of a route list the same stops, and surveys are kept.
    const lists = new Map<string, string[]>();
    const shared = (list: string[]): string[] => getOrAdd(lists, list.join('\n'), () => list);
    for (const [place, trail] of trails.entries()) {
      yield;
      if (trail.kind === 'position') {
        for (const run of positionRunsOf(trail, reader)) survey.positions.push({ ...run, trail: place });
        continue;
      }
      const { spans, stale } = reader.freshUpdates(trail, log);
      const isNamed = tripNameOf(trail.subject) !== '' || vehicleOf(trail.subject) !== '';
      for (const [kind, own] of [
        ['stale', stale],
        ['nameless', isNamed ? [] : spans],
      ] as const)
        if (own.length > 0)
          survey.unused.push({ kind, reports: snapshotsIn(own), trail: place, first: own[0].first });
      for (const run of isNamed ? runsOf(trail, spans, reader.timeline) : [])
        survey.updates.push({
          ...run,
          trail: place,
          opening: shared(run.opening),
          closing: shared(run.closing),
        });
    }
    return survey;
  },
};
