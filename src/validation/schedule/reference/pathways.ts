/** The graph of ways through each station. */
import { getOrAdd } from '../../../base/collections';
import type { Stop } from '../../../schedule/network';
import type { Schedule } from '../../../schedule/schedule';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { placesOf, relatedStop } from '../plausibility/subjects';
import { atRow, atStop, BOARDING_AREA, ENTRANCE, NODE, PLATFORM, STATION } from './findings';

export const ELEVATOR = 5;

const ENDPOINT: Rule = {
  code: 'InvalidPathwayEndpoint',
  severity: 'Error',
  explanation:
    'A pathway may not end at a station, at a platform that has boarding areas, or at a stop that is reached straight from the street.',
  fix: 'Join it to an entrance, node, platform or boarding area within the station.',
  alsoKnownAs: [
    'pathway_to_wrong_location_type',
    'pathway_to_platform_with_boarding_areas',
    'pathway_to_stop_with_access_outside_of_station_pathways',
  ],
};
const LOOP: Rule = {
  code: 'PathwayLoop',
  severity: 'Warning',
  explanation: 'A pathway ends where it begins.',
  fix: 'Correct one of its ends, or remove it.',
  alsoKnownAs: ['pathway_loop'],
};
const LOCKED: Rule = {
  code: 'UnreachablePlatform',
  severity: 'Error',
  explanation:
    'In a station with pathways, no chain of them joins a platform or boarding area to the street, in one direction or both.',
  fix: 'Add the missing pathways, check is_bidirectional, or set stop_access to 1 for a stop on the street.',
  alsoKnownAs: ['pathway_unreachable_location'],
};
const DANGLING: Rule = {
  code: 'DanglingLocation',
  severity: 'Warning',
  explanation:
    'In a station with pathways, an entrance has none, or a generic node leads nowhere or is cut off from the street.',
  fix: 'Add the missing pathways, or remove the location.',
  alsoKnownAs: ['pathway_dangling_generic_node', 'pathway_unreachable_location'],
};
const NO_LEVEL: Rule = {
  code: 'ElevatorWithoutLevel',
  severity: 'Warning',
  explanation:
    'An elevator stops at a location that has no level, so riders cannot be told which floor to choose.',
  fix: 'Give the location a level_id.',
  alsoKnownAs: ['missing_level_id'],
};

type Links = Map<Stop, Set<Stop>>;

export function reachable<Node>(starts: Node[], links: Map<Node, Set<Node>>): Set<Node> {
  const reached = new Set(starts);
  for (const stop of reached) for (const next of links.get(stop) ?? []) reached.add(next);
  return reached;
}

const stationOf = (stop: Stop): Stop | null =>
  stop.locationType === BOARDING_AREA ? (stop.parent?.parent ?? stop.parent) : stop.parent;

class StationGraph {
  private readonly onward: Links = new Map();
  private readonly back: Links = new Map();
  private readonly atElevators = new Set<Stop>();
  private readonly withBoardingAreas: Set<Stop | null>;

  constructor(
    private readonly schedule: Schedule,
    private readonly report: ReportIssue,
  ) {
    this.withBoardingAreas = new Set(
      schedule.stops.filter((stop) => stop.locationType === BOARDING_AREA).map((stop) => stop.parent),
    );
  }

  addPathway(row: number): void {
    const table = this.schedule.table('pathways.txt');
    const [from, to] = ['from_stop_id', 'to_stop_id'].map(
      (field) => this.schedule.stopsById.get(table.column(field).text(row)) ?? null,
    );
    const fault = (rule: Rule, stop: Stop, details: string): void =>
      this.report(rule, () => ({
        ...atRow(table, row, details),
        related: [relatedStop(stop)],
        geometry: placesOf([from, to]),
      }));
    for (const stop of new Set([from, to])) {
      if (!stop) continue;
      const objection = this.objectionTo(stop);
      if (objection) fault(ENDPOINT, stop, `It joins ${stop.id}, which ${objection}.`);
      if (table.column('pathway_mode').number(row) === ELEVATOR) this.atElevators.add(stop);
    }
    if (!from || !to) return;
    if (from === to) return fault(LOOP, from, `Both of its ends are ${from.id}.`);
    this.link(from, to);
    if (table.column('is_bidirectional').number(row) !== 0) this.link(to, from);
  }

  checkReach(): void {
    const { onward, back, report } = this;
    const stops = [...this.schedule.stopsById.values()];
    const entrances = stops.filter((stop) => stop.locationType === ENTRANCE);
    const [entered, left] = [reachable(entrances, onward), reachable(entrances, back)];
    const stations = new Set([...onward.keys(), ...back.keys()].map(stationOf));
    stations.delete(null);
    for (const stop of stops) {
      if (!stations.has(stationOf(stop)) || this.objectionTo(stop)) continue;
      const type = stop.locationType;
      if (type === BOARDING_AREA && stop.parent && this.isOnStreet(stop.parent)) continue;
      const neighbours = new Set([...(onward.get(stop) ?? []), ...(back.get(stop) ?? [])]).size;
      const lacks = [
        !entered.has(stop) && 'to it from an entrance',
        !left.has(stop) && 'from it to an exit',
      ].filter(Boolean);
      if (lacks.length > 0 && [PLATFORM, BOARDING_AREA, NODE].includes(type))
        report(type === NODE ? DANGLING : LOCKED, () =>
          atStop(stop, `No pathways lead ${lacks.join(', or ')}.`),
        );
      else if (type === ENTRANCE && neighbours === 0)
        report(DANGLING, () => atStop(stop, 'This entrance has no pathway.'));
      else if (type === NODE && neighbours === 1)
        report(DANGLING, () => atStop(stop, 'This node is joined to only one other location.'));
    }
  }

  checkLevels(): void {
    // Without the file, MissingConditionalFile says it once.
    if (!this.schedule.files.has('levels.txt')) return;
    const levels = this.schedule.table('stops.txt').column('level_id');
    for (const stop of this.atElevators)
      if (levels.isEmpty(stop.row))
        this.report(NO_LEVEL, () => atStop(stop, 'An elevator stops here, but level_id is empty.'));
  }

  private link(from: Stop, to: Stop): void {
    getOrAdd(this.onward, from, () => new Set()).add(to);
    getOrAdd(this.back, to, () => new Set()).add(from);
  }

  private isOnStreet(stop: Stop): boolean {
    return (
      stop.locationType === PLATFORM &&
      this.schedule.table('stops.txt').column('stop_access').number(stop.row) === 1
    );
  }

  /** Why a location takes no pathways. */
  private objectionTo(stop: Stop): string | null {
    if (stop.locationType === STATION) return 'is a station';
    if (stop.locationType === PLATFORM && this.withBoardingAreas.has(stop)) return 'has boarding areas';
    return this.isOnStreet(stop) ? 'has stop_access 1' : null;
  }
}

export const PATHWAY_CHECK: ScheduleCheck = {
  rules: [ENDPOINT, LOOP, LOCKED, DANGLING, NO_LEVEL],
  run(schedule, report) {
    const { rowCount } = schedule.table('pathways.txt');
    if (rowCount === 0) return;
    const graph = new StationGraph(schedule, report);
    for (let row = 0; row < rowCount; row++) graph.addPathway(row);
    graph.checkReach();
    graph.checkLevels();
  },
};
