/** Most severe first. */
export const SEVERITIES = ['Fatal', 'Error', 'Warning', 'Information'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** An entry of the catalogue, from which the Issues view and the manual's list of rules are made. */
export interface Rule {
  code: string;
  severity: Severity;
  /** A semantic requirement of GTFS-Realtime 2.0, which is only a warning where the header says 1.0. */
  warningInVersion1?: boolean;
  /** What is wrong and why it matters. */
  explanation: string;
  /** What to do about it. */
  fix: string;
  /** Other validators' names for the rule. */
  alsoKnownAs?: readonly string[];
}
