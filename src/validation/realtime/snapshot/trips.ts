/** Trip updates and vehicle positions as wholes, and how those of one snapshot go together. */
import { getOrAdd } from '../../../base/collections';
import type { TripUpdate, VehiclePosition } from '../../../realtime/snapshot';
import { isCanceled, type Subject, TRIP_RELATIONSHIP, tripNameOf } from '../../../realtime/subject';
import { positionFaultsOf, updateFaultsOf } from './descriptors';
import { checkPosition } from './positions';
import { type Fault, type SnapshotReport, requirement } from './report';
import { tripFormOf } from './stopTimeFields';
import { StopTimeChecker } from './stopTimes';
import { checkPositionTime, checkUpdateTime } from './timestamps';

const NO_STOPS: Fault = {
  rule: requirement({
    code: 'TripUpdateWithoutStops',
    explanation:
      'A trip that is not cancelled, deleted or duplicated lists no stops. It is taken to have ended.',
    fix: 'Remove a trip from the feed once it has finished.',
    alsoKnownAs: ['trip_has_trip_update_with_no_stops_remaining', 'E041'],
  }),
  per: 'trip',
  describe: () => 'lists no stops',
};

const NO_POSITION: Fault = {
  rule: {
    code: 'TripUpdateWithoutVehicle',
    severity: 'Information',
    explanation:
      'A snapshot that holds vehicle positions has none for a trip. That is normal before a trip starts, and the trip is kept.',
    fix: 'Nothing, unless the trip is under way.',
    alsoKnownAs: ['trip_id_with_trip_update_but_no_vehicle_update'],
  },
  per: 'trip',
  describe: () => 'is named by no vehicle position',
};

const SECOND_UPDATE: Fault = {
  rule: requirement({
    code: 'DuplicateTripUpdate',
    explanation: 'A snapshot has two trip updates with the same trip, start date and start time.',
    fix: 'Give one update for each run, and tell runs apart by trip_id, start_date or start_time.',
  }),
  per: 'trip',
  describe: () => 'has more than one trip update',
};

const SECOND_POSITION: Fault = {
  rule: {
    code: 'DuplicateVehicleId',
    severity: 'Error',
    explanation: 'Two vehicle positions of one snapshot have the same vehicle ID.',
    fix: 'Give each vehicle its own ID, and one position.',
    alsoKnownAs: ['E052'],
  },
  per: 'vehicle',
  describe: (_value, _report, { vehicleId }) =>
    `has the vehicle.id ${vehicleId}, as does an earlier position`,
};

export const TRIP_RULES = [NO_STOPS, NO_POSITION, SECOND_UPDATE, SECOND_POSITION].map(({ rule }) => rule);

/** The time of the last snapshot that had something. Subjects that name the same thing share one. */
interface Sighting {
  time: number;
}

interface UpdateFacts {
  faults: Fault[];
  canceled: boolean;
  needsStops: boolean;
  form: number;
  instance: Sighting | null;
  located: Sighting | null;
}

interface PositionFacts {
  faults: Fault[];
  vehicle: Sighting | null;
  located: Sighting | null;
}

export class TripChecker {
  /** By subject. */
  private readonly updateFacts: (UpdateFacts | undefined)[] = [];
  private readonly positionFacts: (PositionFacts | undefined)[] = [];
  private readonly sightings = new Map<string, Sighting>();
  private readonly stopTimes: StopTimeChecker;

  constructor(private readonly report: SnapshotReport) {
    this.stopTimes = new StopTimeChecker(report);
  }

  check(): void {
    const { positions, updates } = this.report.snapshot;
    for (const position of positions) if (!position.entity.deleted) this.checkVehicle(position);
    for (const update of updates) if (!update.entity.deleted) this.checkUpdate(update);
  }

  private checkVehicle(position: VehiclePosition): void {
    const { report } = this;
    const { subject } = position;
    const { time } = report.snapshot;
    const { faults, vehicle, located } = (this.positionFacts[subject] ??= this.learnPosition(subject));
    countAll(faults, subject, report);
    if (located) located.time = time;
    if (seenTwice(vehicle, time)) report.count(SECOND_POSITION, subject);
    checkPositionTime(position, report);
    checkPosition(position, report);
  }

  private checkUpdate(update: TripUpdate): void {
    const { report } = this;
    const { subject } = update;
    const { time, positions } = report.snapshot;
    const facts = (this.updateFacts[subject] ??= this.learnUpdate(subject));
    countAll(facts.faults, subject, report);
    if (seenTwice(facts.instance, time)) report.count(SECOND_UPDATE, subject);
    checkUpdateTime(update, facts.canceled, report);
    // A cancellation overrides whatever the trip's stops say.
    if (facts.canceled) return;
    if (update.from === update.to && facts.needsStops) report.count(NO_STOPS, subject);
    if (positions.length > 0 && facts.located && facts.located.time !== time)
      report.count(NO_POSITION, subject);
    this.stopTimes.check(update, facts.form);
  }

  private learnPosition(index: number): PositionFacts {
    const subject = this.report.decoder.subjects.all[index];
    return {
      faults: positionFaultsOf(subject),
      vehicle: this.sighting('vehicle', subject.vehicleId),
      located: this.sighting('located', tripNameOf(subject)),
    };
  }

  private learnUpdate(index: number): UpdateFacts {
    const subject = this.report.decoder.subjects.all[index];
    return {
      faults: updateFaultsOf(subject),
      canceled: isCanceled(subject),
      needsStops: subject.relationship !== TRIP_RELATIONSHIP.DUPLICATED,
      form: tripFormOf(subject),
      instance: this.sighting('instance', instanceOf(subject)),
      located: this.sighting('located', tripNameOf(subject)),
    };
  }

  private sighting(kind: string, name: string): Sighting | null {
    return name ? getOrAdd(this.sightings, `${kind} ${name}`, () => ({ time: 0 })) : null;
  }
}

function countAll(faults: readonly Fault[], subject: number, report: SnapshotReport): void {
  for (let at = 0; at < faults.length; at++) report.count(faults[at], subject);
}

function seenTwice(sighting: Sighting | null, time: number): boolean {
  if (!sighting) return false;
  const twice = sighting.time === time;
  sighting.time = time;
  return twice;
}

function instanceOf(subject: Subject): string {
  const { relationship, copy, modified } = subject;
  const name = tripNameOf(subject);
  const { startDate, startTime } =
    (relationship === TRIP_RELATIONSHIP.DUPLICATED ? copy : modified) ?? subject;
  // For older consumers, the specification lets a modified trip stand beside its plain form, and ADDED beside its successors.
  const form = modified ? 'modified' : relationship === TRIP_RELATIONSHIP.ADDED ? 'added' : '';
  return name && [name, startDate, startTime, form].join('\n');
}
