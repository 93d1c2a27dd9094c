/** The FeedEntity, whatever it holds. */

import { type Entity, entityIdOf } from '../../../realtime/snapshot';
import type { Rule } from '../../rule';
import { type SnapshotReport, requirement } from './report';

const MISSING_ID: Rule = {
  code: 'MissingEntityId',
  severity: 'Error',
  explanation: 'An entity has no id. It is used here, but many protobuf readers reject the whole snapshot.',
  fix: 'Give every entity an id.',
};

const DUPLICATE_ID = requirement({
  code: 'DuplicateEntityId',
  explanation: 'Two entities of one snapshot have the same id. Some consumers keep only one of them.',
  fix: 'Give each entity an id of its own.',
});

const DELETION_IN_FULL_DATASET = requirement({
  code: 'IsDeletedInFullDataset',
  explanation: 'An entity has is_deleted, true or false, which belongs only in DIFFERENTIAL feeds.',
  fix: 'Leave the field out, and delete an entity by leaving it out of the snapshot.',
  alsoKnownAs: ['E039'],
});

const EMPTY = requirement({
  code: 'EmptyEntity',
  explanation: 'An entity holds no trip update, vehicle position, alert, shape, stop or trip modifications.',
  fix: 'Fill the entity or leave it out.',
});

const CROWDED: Rule = {
  code: 'EntityWithSeveralMessages',
  severity: 'Warning',
  explanation:
    'An entity holds more than one kind of message. All are used here, but some consumers read one.',
  fix: 'Put each message in an entity of its own.',
};

export const ENTITY_RULES = [MISSING_ID, DUPLICATE_ID, DELETION_IN_FULL_DATASET, EMPTY, CROWDED];

/** Each is counted once for a whole snapshot. Bit `n` of `faultsOf` stands for the `n`th. */
const FAULTS = [
  { rule: MISSING_ID, field: 'FeedEntity.id', words: 'has no id' },
  { rule: DUPLICATE_ID, field: 'FeedEntity.id', words: 'has the id of an earlier one' },
  { rule: DELETION_IN_FULL_DATASET, field: 'FeedEntity.is_deleted', words: 'has is_deleted' },
  { rule: EMPTY, field: 'FeedEntity', words: 'holds nothing' },
  { rule: CROWDED, field: 'FeedEntity', words: 'holds more than one message' },
];

export class EntityChecker {
  private readonly counts = new Int32Array(FAULTS.length);
  private readonly firsts = new Int32Array(FAULTS.length);

  constructor(private readonly report: SnapshotReport) {}

  check(): void {
    const { counts, firsts, report } = this;
    const { entities, bytes } = report.snapshot;
    counts.fill(0);
    for (let at = 0; at < entities.length; at++) {
      for (let faults = this.faultsOf(entities[at]), bit = 0; faults !== 0; faults >>= 1, bit++)
        if (faults & 1 && counts[bit]++ === 0) firsts[bit] = at;
    }
    FAULTS.forEach(({ rule, field, words }, bit) => {
      if (counts[bit] === 0) return;
      const id = entityIdOf(bytes, entities[firsts[bit]]);
      const details = `Entity number ${firsts[bit] + 1}${id && ` ("${id}")`} ${words}.`;
      report.add(rule, 'field', field, details, counts[bit]);
    });
  }

  private faultsOf({ idStart, idEnd, repeatsId, deleted, holds }: Entity): number {
    const { header } = this.report.snapshot;
    let faults = 0;
    if (idStart === idEnd) faults |= 1 << 0;
    if (repeatsId) faults |= 1 << 1;
    if (deleted !== null && header?.incrementality !== 1) faults |= 1 << 2;
    if (holds === 0 && !deleted) faults |= 1 << 3;
    if (holds & (holds - 1)) faults |= 1 << 4;
    return faults;
  }
}
