/** Which of the published modifications a run made. They come, change and go while it is under way. */
import { parseClock, parseGtfsDate, serviceDayStart } from '../../base/time';
import type { Amendments } from '../../realtime/amendments/amendments';
import { isInForce, type Modifications, versionAt } from '../../realtime/amendments/published';
import { isReplacement, type Subject } from '../../realtime/subject';
import type { Clues, Detour, Match, Mismatch } from '../matching/match';
import { Plan } from '../matching/plan';
import { type Change, changesOf, detourOf, overlap } from './detour';

/** The modifications that select one run of a scheduled trip. */
export class RunModifications {
  readonly original: Plan;
  private readonly versions: Modifications[];
  private readonly plans = new Map<Modifications, Plan>();

  private constructor(
    match: Match,
    private readonly amendments: Amendments,
    private readonly subjects: readonly Subject[],
  ) {
    this.original = new Plan({ ...match, detour: undefined });
    this.versions = amendments
      .modificationsOf(match.trip.id)
      .filter((version) => this.isForThisRun(version) || (this.isNamed(version) && !this.hasOwn(match)));
  }

  /** `undefined` for a run that none selects. A copy or a replacement gives its own stops. */
  static of(
    match: Match,
    amendments: Amendments | undefined,
    subjects: readonly Subject[],
  ): RunModifications | undefined {
    if (!amendments?.modificationsOf(match.trip.id).length || match.isCopy) return undefined;
    if (subjects.some(isReplacement)) return undefined;
    const found = new RunModifications(match, amendments, subjects);
    return found.versions.length > 0 ? found : undefined;
  }

  /** The trip whose sequences and times a report means: the modified one only if it says `modified_trip`. */
  planMeantBy({ modified }: Subject, time: number): Plan {
    if (!modified) return this.original;
    const named = this.versions.filter(({ id }) => id === modified.modificationsId);
    const version = versionAt(named.length > 0 ? named : this.versions, time)!;
    if (!this.plans.has(version)) {
      const detour = this.detourThrough(changesOf(this.original, version), version, time);
      this.plans.set(version, new Plan({ ...this.original.match, detour }));
    }
    return this.plans.get(version)!;
  }

  /** Each modification counts if it was in force when the vehicle was due there. */
  detourMade(clues: Clues): Detour | undefined {
    const { original, versions, subjects } = this;
    const { firstSeen, lastSeen } = clues;
    const start = this.expectedOffset(clues);
    const dueAt = (call: number): number => {
      const due = start + original.arrivals[Math.min(call, original.arrivals.length - 1)];
      return Math.min(Math.max(due || firstSeen, firstSeen), lastSeen);
    };
    const isModified = subjects.some(({ modified }) => modified);
    const made: (Change & { version: Modifications })[] = [];
    const take = (version: Modifications, counts: (change: Change) => boolean): void => {
      for (const change of changesOf(this.original, version))
        if (counts(change) && !made.some((other) => overlap(other, change)))
          made.push({ ...change, version });
    };
    for (const version of versions.toReversed()) take(version, ({ from }) => isInForce(version, dueAt(from)));
    if (isModified) {
      // Its own updates show a vehicle on a detour that was published only once it had turned off.
      for (const version of versions.toReversed()) take(version, ({ to }) => isInForce(version, dueAt(to)));
      const isOnlyModified = subjects.every(({ modified, tripId }) => modified || !tripId);
      const during = versions.filter(({ from, until }) => from <= lastSeen && until > firstSeen);
      if (made.length === 0 && (during.length === 0 || (isOnlyModified && during.length === 1)))
        take(during[0] ?? versionAt(versions, firstSeen)!, () => true);
    }
    if (made.length === 0) return undefined;
    // A version's shape shows all of its modifications, and no other.
    const whole = made
      .map(({ version }) => version)
      .find((version) => {
        const own = changesOf(this.original, version);
        return (
          own.length === made.length && own.every((change) => made.some((other) => overlap(other, change)))
        );
      });
    return this.detourThrough(made, whole, dueAt(made[0].from));
  }

  private detourThrough(
    changes: readonly Change[],
    version: Modifications | undefined,
    time: number,
  ): Detour {
    const { trip, schedule } = this.original.match;
    return detourOf(
      this.original,
      changes,
      version ? this.amendments.shapeOf(version, trip.id, schedule, time) : null,
    );
  }

  /** The plan's offset, with the delay that the run's first prediction gives it. */
  private expectedOffset({ stops, subjects, firstSeen }: Clues): number {
    const plan = this.planMeantBy(subjects[0], firstSeen);
    const offsets = stops.map((stop) => stop.time - plan.arrivals[plan.find(stop, 0)]);
    return offsets.find((offset) => !Number.isNaN(offset)) ?? plan.offset;
  }

  private isNamed({ id }: Modifications): boolean {
    return this.subjects.some(({ modified }) => modified?.modificationsId === id);
  }

  private hasOwn({ trip }: Match): boolean {
    return this.amendments.modificationsOf(trip.id).some((version) => this.isForThisRun(version));
  }

  private isForThisRun({ content: { service_dates = [], start_times = [] } }: Modifications): boolean {
    const { match, departures, arrivals, offset } = this.original;
    const dayStart = serviceDayStart(match.day, match.schedule.timeZone ?? 'UTC');
    const starts = [departures[0], arrivals[0]].map((time) => offset + time - dayStart);
    return (
      (service_dates.length === 0 ||
        service_dates.some((date) => parseGtfsDate(date.trim()) === match.day)) &&
      (start_times.length === 0 || start_times.some((time) => starts.includes(parseClock(time.trim()))))
    );
  }
}

/** The match, with the detour that the run made, if any. */
export function withDetour(
  match: Match | Mismatch,
  clues: Clues,
  amendments: Amendments | undefined,
): Match | Mismatch {
  const detour = 'trip' in match && RunModifications.of(match, amendments, clues.subjects)?.detourMade(clues);
  return detour ? { ...match, detour } : match;
}
