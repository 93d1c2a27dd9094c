/** Sets the crew to check and survey a stream's trails. */
import { detoursIn } from '../../realtime/alerts/reach';
import type { AlertVersion } from '../../realtime/alerts/versions';
import { type Crew, excerptsOf } from '../../trips/jobs/job';
import { isSurveyed, type SurveyJob } from '../../trips/jobs/survey';
import type { StreamReader } from '../../trips/streams/reader';
import type { FindingsData } from '../../validation/findings';
import { isChecked, type TrailOrder } from '../../validation/realtime/archive/trails';
import { SURVEY } from '../pool/surveyTask';

export interface Checks extends Omit<TrailOrder, 'detours'> {
  alerts: readonly AlertVersion[];
}

export function submitSurveys(
  reader: StreamReader,
  checks: Checks | null,
  crew: Crew,
): SurveyJob<{ findings?: FindingsData }>[] {
  const trails = reader.stream.trails.filter(
    (trail) => isSurveyed(trail) || (checks && isChecked(trail, checks.fit)),
  );
  return excerptsOf(trails, reader).map((excerpt) => {
    const order = checks && {
      fit: checks.fit,
      speedLimits: checks.speedLimits,
      detours: detoursIn(checks.alerts, excerpt.from, excerpt.to),
    };
    return { excerpt, result: crew.submit(SURVEY, order, excerpt) };
  });
}
