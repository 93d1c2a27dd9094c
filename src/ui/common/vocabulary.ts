/** How the engine's words are explained and coloured. */
import type { Action, AlertCategory, Severity, TripStatus } from '../../pipeline/api';

export type Tone = 'blue' | 'sky' | 'grey' | 'amber' | 'red';

export interface Term {
  tone: Tone;
  meaning: string;
}

export const ACTION_TERMS: Record<Action, Term> = {
  STOPPED_AT: { tone: 'blue', meaning: 'The feed showed the vehicle standing at the stop' },
  STOPPED_OR_SKIPPED: { tone: 'sky', meaning: 'The vehicle got past it between two snapshots' },
  EN_ROUTE_TO: { tone: 'grey', meaning: 'The data ends before the vehicle gets there' },
  SKIPPED: { tone: 'amber', meaning: 'The feed marked the stop as skipped' },
  ABANDONED: { tone: 'red', meaning: 'The trip was cancelled or vanished first' },
};

export const STATUS_TERMS: Record<TripStatus, Term> = {
  complete: { tone: 'blue', meaning: 'Seen from its first stop to its last' },
  partial: { tone: 'sky', meaning: 'The data holds only part of the run' },
  never_started: { tone: 'grey', meaning: 'Listed, but never seen to move' },
  canceled: { tone: 'amber', meaning: 'The feed cancelled it' },
  abandoned: { tone: 'red', meaning: 'Vanished with stops still to go' },
};

export const SEVERITY_TERMS: Record<Severity, Term> = {
  Fatal: { tone: 'red', meaning: 'The data cannot be used' },
  Error: { tone: 'red', meaning: 'Some of the data is wrong or unreadable' },
  Warning: { tone: 'amber', meaning: 'Likely a fault in the data or, for an alert, a disruption' },
  Information: { tone: 'grey', meaning: 'Worth knowing' },
};

/** An alert's third category, Warning, looks like the severity of that name. */
const CATEGORY_TERMS: Record<Exclude<AlertCategory, Severity>, Term> = {
  Critical: { tone: 'red', meaning: 'No service, or significant delays' },
  Informational: { tone: 'grey', meaning: 'Worth knowing' },
};

export const TERMS: Record<string, Term | undefined> = {
  ...ACTION_TERMS,
  ...STATUS_TERMS,
  ...SEVERITY_TERMS,
  ...CATEGORY_TERMS,
};
