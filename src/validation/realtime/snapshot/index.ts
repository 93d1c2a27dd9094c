/** Checks that need only one snapshot. They run in the pass that records trails. */
import type { SnapshotDecoder } from '../../../realtime/decoder';
import type { Snapshot } from '../../../realtime/snapshot';
import type { Findings } from '../../findings';
import type { Rule } from '../../rule';
import { DESCRIPTOR_RULES } from './descriptors';
import { ENTITY_RULES, EntityChecker } from './entities';
import { checkHeader, HEADER_RULES } from './header';
import { POSITION_RULES } from './positions';
import { checkRareMessages, RARE_MESSAGE_RULES } from './rareMessages';
import { SnapshotReport } from './report';
import { STOP_FIELD_RULES } from './stopTimeFields';
import { STOP_ORDER_RULES } from './stopTimes';
import { TIMESTAMP_RULES } from './timestamps';
import { TRIP_RULES, TripChecker } from './trips';

export const SNAPSHOT_RULES: readonly Rule[] = [
  ...HEADER_RULES,
  ...ENTITY_RULES,
  ...TIMESTAMP_RULES,
  ...DESCRIPTOR_RULES,
  ...TRIP_RULES,
  ...STOP_FIELD_RULES,
  ...STOP_ORDER_RULES,
  ...POSITION_RULES,
  ...RARE_MESSAGE_RULES,
];

/** One for each shard, whose snapshots it must be given in order of strictly rising time. */
export class SnapshotChecker {
  private readonly report: SnapshotReport;
  private readonly entities: EntityChecker;
  private readonly trips: TripChecker;

  constructor(decoder: SnapshotDecoder, findings: Findings) {
    this.report = new SnapshotReport(decoder, findings);
    this.entities = new EntityChecker(this.report);
    this.trips = new TripChecker(this.report);
  }

  async check(snapshot: Snapshot): Promise<void> {
    this.report.begin(snapshot);
    if (snapshot.header) checkHeader(snapshot.header, this.report);
    this.entities.check();
    this.trips.check();
    await checkRareMessages(this.report);
  }

  /** Hands over what was counted. Call it before the findings are read. */
  finish(): void {
    this.report.flush();
  }
}
