/** The rules that mean the stop events are other than they would have been, and how. The rest only judge the feed. */

const EFFECTS: Record<string, string[]> = {
  'What could not be read is missing from the results.': [
    'InvalidArchive',
    'DamagedArchive',
    'UnreadableFile',
    'InvalidWorkspace',
    'MemoryLimit',
    'TableNotUnderstood',
    'InvalidTableRow',
    'InvalidLogbookRow',
  ],
  'These reports went into no stop event.': ['NoStopsServed', 'ReportsUnused'],
  'These trips have no scheduled times, unless they were matched another way.': [
    'ScheduleFromOtherPeriod',
    'TripIdsDifferFromSchedule',
    'UnknownTripId',
  ],
  'The results are of the repaired feed, unless the details say otherwise.': ['StreamRepaired'],
  'Calls made meanwhile are missing, or timed only roughly.': ['FeedOutage', 'FrozenFeed'],
  'These snapshots were left out, so times near them are less sure.': [
    'EmptyFile',
    'HtmlInsteadOfFeed',
    'TruncatedSnapshot',
    'MalformedSnapshot',
    'TrailingBytes',
    'UndatedSnapshot',
    'SnapshotsNotMerged',
    'ContentChangedWithSameTimestamp',
  ],
  'Times in the results rest on this guess.': ['AssumedTimeZone', 'GuessedSnapshotTime'],
  'Part of what the table says was left out.': ['ConflictingTableRows', 'InvalidTableCell'],
  'These trips were read without their detours.': ['TripModificationsDoNotFit', 'TripModificationsNotFound'],
  'Times lean on the other evidence, and some margins are wider.': ['EvidenceDistrusted'],
  'The pieces were joined into one trip.': ['TripIdChanged', 'TripFlickers'],
};

/** By rule code, the gravest first. */
export const EFFECT_OF_RULE: ReadonlyMap<string, string> = new Map(
  Object.entries(EFFECTS).flatMap(([effect, codes]) => codes.map((code) => [code, effect])),
);
