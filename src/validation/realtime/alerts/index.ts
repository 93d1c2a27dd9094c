/** Checks each alert version once, and counts what it breaks in every snapshot that held it. */
import { groupBy } from '../../../base/collections';
import { ENOUGH_IDS, LEAST_SHARE } from '../../../realtime/alerts/fit';
import { isSubwayTripId } from '../../../realtime/alerts/mta';
import type { AlertVersion } from '../../../realtime/alerts/versions';
import { findingCode } from '../../findings';
import type { Rule } from '../../rule';
import type { StreamReport } from '../archive/context';
import type { Breach } from './breach';
import { CONTENT_RULES, contentBreaches } from './content';
import { REFERENCE_RULES, referenceBreaches } from './references';
import { SELECTOR_RULES, selectorBreaches } from './selectors';

const DAMAGED: Rule = {
  code: 'MalformedAlert',
  severity: 'Error',
  explanation: 'An alert is not valid protobuf. The rest of its snapshot is used.',
  fix: 'Write the feed with a protobuf library.',
};

export const ALERT_RULES: readonly Rule[] = [
  DAMAGED,
  ...CONTENT_RULES,
  ...SELECTOR_RULES,
  ...REFERENCE_RULES,
];

/** `isUpdated` tells whether any trip update bears a trip ID, which alerts may then name too. */
export function checkAlerts(
  report: StreamReport,
  all: readonly AlertVersion[],
  isUpdated: (tripId: string) => boolean,
): void {
  const alerts = all.filter(({ stream }) => stream === report.stream.name);
  const unchecked = alerts.filter((alert) => !alert.hasScheduleInForce);
  if (unchecked.length > 0) {
    const why =
      unchecked[0].schedules.length > 0 ? 'is in force at their time' : 'has their stops and routes';
    report.notRun(
      'alerts against the schedule',
      `For ${unchecked.length} of ${alerts.length} alert versions, no open schedule ${why}.`,
    );
  }
  const isExcused = tripExcuses(report, alerts, (id) => isSubwayTripId(id) || isUpdated(id));
  for (const alert of alerts) {
    for (const [rule, breaches] of groupBy(breachesOf(alert, isExcused), ([broken]) => broken)) {
      const more = new Set(breaches.map(([, text]) => text)).size - 1;
      const details = breaches[0][1] + (more > 0 ? ` The alert has ${more} more like this.` : '');
      for (const span of alert.spans)
        report.during(
          [span],
          { ...rule, code: findingCode(rule, span.header) },
          'alert',
          alert.id,
          () => details,
        );
    }
  }
}

function* breachesOf(alert: AlertVersion, isExcused: (tripId: string) => boolean): Generator<Breach> {
  if (alert.damage) return yield [DAMAGED, `It cannot be decoded: ${alert.damage}.`];
  yield* contentBreaches(alert.message);
  yield* selectorBreaches(alert);
  if (!alert.hasScheduleInForce) return;
  for (const target of alert.targets) yield* referenceBreaches(target, alert.schedules, isExcused);
}

/** Where the schedule knows hardly any of the trips, it is another edition, and one finding says so. */
function tripExcuses(
  report: StreamReport,
  alerts: readonly AlertVersion[],
  isExcused: (tripId: string) => boolean,
): (tripId: string) => boolean {
  const trips = alerts
    .filter((alert) => alert.hasScheduleInForce)
    .flatMap(({ targets }) =>
      targets.flatMap(({ trip }) => (trip?.id && (trip.scheduled || !isExcused(trip.id)) ? [trip] : [])),
    );
  const named = new Set(trips.map(({ id }) => id)).size;
  const known = new Set(trips.filter(({ scheduled }) => scheduled).map(({ id }) => id)).size;
  if (named < ENOUGH_IDS || known >= LEAST_SHARE * named) return isExcused;
  report.notRun(
    'trip IDs of alerts',
    `The schedule has only ${known} of the ${named} trips that alerts name, so it seems to be another edition.`,
  );
  return () => true;
}
