/**
 * Restates a run's reports in terms of the trip that it made. A report by `modified_trip` counts stops and delays
 * by the modifications of its moment, and one by `trip_id` counts them by the unmodified trip.
 */
import { getOrAdd } from '../../base/collections';
import { VEHICLE_STATUS } from '../../realtime/snapshot';
import type { Subject } from '../../realtime/subject';
import { type ListedStop, type PositionSpan, SILENT, type Span, type UpdateSpan } from '../../trails/trail';
import type { Plan } from '../matching/plan';
import type { TracedStream } from '../streams/traced';
import { RunModifications } from './choice';

/** A stretch of a trail that the reports were read from. */
export type Piece = Span & { trail: { subject: Subject } };

interface Named {
  stopId: string;
  sequence: number;
}

const originsOf = ({ match, stopIds }: Plan): readonly number[] =>
  match.detour?.origins ?? stopIds.map((_, call) => call);

/** From the calls of the trip that a report means to those of the trip that was made. */
class Renumbering {
  /** -1 for a call that was not made. */
  private readonly calls: number[];
  /** The replacement stops at the trip's end that the report's trip lacks. Nothing else shows the run to go on. */
  private readonly ending: ListedStop[] = [];
  /** The same objects stand for the same stops from span to span, which makes lists quick to compare. */
  private readonly stops = new Map<ListedStop, ListedStop | null>();
  private readonly lists = new Map<ListedStop[], ListedStop[]>();
  /** The call that the last position named, in the trip that it meant. */
  private lastNamed = -1;

  constructor(
    private readonly meant: Plan,
    private readonly made: Plan,
  ) {
    const origins = originsOf(made);
    let next = 0;
    this.calls = originsOf(meant).map((origin, at) => {
      const call = origins.findIndex(
        (own, call) => call >= next && own === origin && made.stopIds[call] === meant.stopIds[at],
      );
      next = Math.max(next, call + 1);
      return call;
    });
    for (let call = origins.length - 1; call >= next && origins[call] < 0; call--)
      this.ending.unshift(this.unlisted(call));
  }

  list(span: UpdateSpan): UpdateSpan {
    const stops = getOrAdd(this.lists, span.stops, () => {
      const kept = span.stops.flatMap((stop) => getOrAdd(this.stops, stop, () => this.restate(stop)) ?? []);
      const last = span.stops.at(-1);
      const isToEnd = last && this.meant.find(last, 0) >= this.calls.findLastIndex((call) => call >= 0);
      return isToEnd ? kept.concat(this.ending) : kept;
    });
    const forecasts = span.forecasts.flatMap((forecast, at) => {
      if (!this.stops.get(span.stops[at])) return [];
      const shift = this.shiftAt(span.stops[at]);
      return {
        ...forecast,
        arrivalDelay: forecast.arrivalDelay + shift,
        departureDelay: forecast.departureDelay + shift,
      };
    });
    const [head] = span.stops;
    if (!head) return span;
    const openingTime = this.stops.get(head) ? span.openingTime : NaN;
    // A list of nothing but bypassed stops is no update of the whole trip by its delay.
    const delay = stops.length > 0 ? span.delay + this.shiftAt(head) : NaN;
    const ahead = this.reinstatedAt(head);
    if (ahead.length === 0) return { ...span, stops, forecasts, openingTime, delay };
    return {
      ...span,
      stops: [...ahead, ...stops],
      forecasts: [...ahead.map(() => SILENT), ...forecasts],
      openingTime,
      delay,
    };
  }

  /** A vehicle that was heading for a stop of a detour, since called off, had yet to pass the stops in its place. */
  private reinstatedAt(head: ListedStop): ListedStop[] {
    const at = this.meant.find(head, 0);
    if (this.stops.get(head) || this.meant.match.detour?.origins[at] !== -1) return [];
    const from = Math.max(-1, ...this.calls.slice(0, at)) + 1;
    const to = this.calls.slice(at).find((call) => call >= 0) ?? from;
    return Array.from({ length: to - from }, (_, step) => this.unlisted(from + step));
  }

  private unlisted(call: number): ListedStop {
    return {
      stopId: this.made.stopIds[call],
      assignedStopId: '',
      sequence: this.made.sequences[call],
      flags: 0,
    };
  }

  /** Reports must come in order. */
  report(report: PositionSpan): PositionSpan {
    const own = this.restate(report);
    const at = this.meant.find(report, 0);
    const before = this.lastNamed;
    this.lastNamed = at;
    const call = this.calls[at];
    const followsDetour = call > 0 && !this.calls.includes(call - 1);
    if (own && (!followsDetour || report.status === VEHICLE_STATUS.STOPPED_AT)) return own;
    // All along a detour, a vehicle is said to be heading for a stop beyond it. That shows only when it set off.
    const left = this.calls[before];
    const hasSetOff = before < at && left >= 0 && left + 1 < this.made.stopIds.length;
    return hasSetOff
      ? {
          ...report,
          last: report.first,
          stopId: '',
          sequence: this.made.sequences[left + 1],
          status: VEHICLE_STATUS.IN_TRANSIT_TO,
        }
      : { ...report, stopId: '', sequence: -1, status: -1 };
  }

  /** `null` for a call that was not made. */
  private restate<Stop extends Named>(stop: Stop): Stop | null {
    const { meant, made } = this;
    const at = meant.find(stop, 0);
    const isOwn = made.stopIds.includes(stop.stopId);
    // Some feeds name replacement stops under the plain trip ID.
    if (isOwn && !meant.stopIds.includes(stop.stopId)) return { ...stop, sequence: -1 };
    if (at < 0) return stop.stopId === '' ? null : { ...stop, sequence: -1 };
    if (stop.sequence < 0 && isOwn) return stop;
    const call = this.calls[at];
    return call < 0 ? null : { ...stop, sequence: made.sequences[call] };
  }

  /** What is added to a delay against the trip that is meant, to give that against the trip that was made. */
  private shiftAt(stop: Named): number {
    const at = this.meant.find(stop, 0);
    return this.meant.arrivals[at] - this.made.arrivals[this.calls[at]] || 0;
  }
}

function restated<Report extends Span>(
  reports: readonly Report[],
  pieces: readonly Piece[],
  plan: Plan | null,
  { amendments, timeline }: TracedStream,
  restate: (renumbering: Renumbering, report: Report) => Report,
): Report[] {
  const subjects = amendments ? pieces.map(({ trail }) => trail.subject) : [];
  const modifications = plan && RunModifications.of(plan.match, amendments, subjects);
  if (!plan || !(modifications || plan.match.detour)) return reports as Report[];
  const original = modifications?.original ?? plan.unmodified;
  const known = new Map<Plan, Renumbering>();
  return reports.map((report) => {
    const own = pieces.filter(({ first, last }) => first <= report.first && report.first <= last);
    const subject = own.find(({ trail }) => trail.subject.modified)?.trail.subject;
    const meant = subject
      ? (modifications?.planMeantBy(subject, timeline.times[report.first]) ?? plan)
      : original;
    if (!meant.match.detour && !plan.match.detour) return report;
    return restate(
      getOrAdd(known, meant, () => new Renumbering(meant, plan)),
      report,
    );
  });
}

/** Where pieces of both kinds cover a snapshot, its list is taken to be the one by `modified_trip`. */
export const listsOnDetour = (
  lists: readonly UpdateSpan[],
  pieces: readonly Piece[],
  plan: Plan | null,
  stream: TracedStream,
): UpdateSpan[] => restated(lists, pieces, plan, stream, (renumbering, list) => renumbering.list(list));

export const reportsOnDetour = (
  reports: readonly PositionSpan[],
  pieces: readonly Piece[],
  plan: Plan | null,
  stream: TracedStream,
): PositionSpan[] =>
  restated(reports, pieces, plan, stream, (renumbering, report) => renumbering.report(report));
