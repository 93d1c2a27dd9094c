/** What can be put right in a whole stream. The names are public: settings and the command use them. */
export const REPAIRS = {
  'header-clock': 'A header clock that is slow, fast or frozen',
  'report-clock': 'Vehicles’ timestamps from a clock that is off',
  'stop-times': 'Stop times in another time zone',
  dates: 'Stop times whose date failed to roll at midnight',
  coordinates: 'Latitude and longitude swapped',
  ids: 'IDs with a prefix on one side, or without their leading zeros',
  sequences: 'A stop_sequence that is only an index',
  lists: 'Stops listed out of order, or twice',
  'zero-delays': 'A delay of 0 left out',
  stale: 'Old entities under a new header',
} as const;

export type RepairKind = keyof typeof REPAIRS;
export const REPAIR_KINDS = Object.keys(REPAIRS) as RepairKind[];

/** A fault that was found, whether or not the user lets it be repaired. */
export interface Repair {
  kind: RepairKind;
  /** What is wrong, and what the repair does: a sentence each. */
  found: string;
  done: string;
  count: number;
}

export class RepairLog {
  readonly repairs: Repair[] = [];

  constructor(readonly skipped: readonly RepairKind[]) {}

  /** Tells whether to go ahead. Further cases of the same fault are counted with the first. */
  note(kind: RepairKind, found: string, done: string, count = 1): boolean {
    const known = this.repairs.find((repair) => repair.kind === kind && repair.done === done);
    if (known) known.count += count;
    else this.repairs.push({ kind, found, done, count });
    return this.allows(kind);
  }

  describe({ kind, found, done }: Repair): string {
    return `${found} ${this.allows(kind) ? done : `It was left as it is, as the repair “${kind}” is switched off.`}`;
  }

  allows(kind: RepairKind): boolean {
    return !this.skipped.includes(kind);
  }
}
