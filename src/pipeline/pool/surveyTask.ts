/** The job that unpacks each whole trail once, to check it and to cut it into the pieces from which runs are linked. */
import { readPositions, readUpdates } from '../../trails/reader';
import type { Task } from '../../trips/jobs/job';
import { isSurveyed, type Survey, Surveyor } from '../../trips/jobs/survey';
import type { FindingsData } from '../../validation/findings';
import { TrailChecker, type TrailOrder } from '../../validation/realtime/archive/trails';

/** Its order is `null` where nothing is checked. */
export const SURVEY: Task<TrailOrder | null, Survey & { findings?: FindingsData }> = {
  name: 'survey',
  bulkOf: ({ pieces }) => pieces,
  *work(order, { reader, trails }) {
    const { times } = reader.timeline;
    const surveyor = new Surveyor(reader);
    const checker = order && new TrailChecker(order, reader.stream);
    for (const [place, trail] of trails.entries()) {
      yield;
      // Checks come first, as the survey repairs spans in place.
      if (trail.kind === 'position') {
        const spans = readPositions(trail.pieces, times);
        checker?.checkPositions(trail, spans);
        if (isSurveyed(trail)) surveyor.addPositions(trail, place, spans);
      } else {
        const spans = readUpdates(trail.pieces, times);
        checker?.checkUpdates(trail, spans);
        surveyor.addUpdates(trail, place, spans);
      }
    }
    return { ...surveyor.finish(), findings: checker?.finish() };
  },
};
