/** What New York's MTA adds to alerts, in its Mercury extension and in entity IDs. */
import type { AlertMessage } from './message';

export interface MtaFacts {
  /** Such as "Planned - Part Suspended". */
  type: string;
  /** The highest among the informed entities, or `NaN`. The MTA has renumbered its scale, so it gets no name. */
  priority: number;
  plannedWorkId: string;
  elevatorId: string;
  /** The platform that an elevator alert's ID names. */
  elevatorStopId: string;
  /** `NaN` where absent. */
  createdAt: number;
  updatedAt: number;
}

export function mtaFactsOf(id: string, { mercury_alert, informed_entity = [] }: AlertMessage): MtaFacts {
  const priorities = informed_entity
    .map((selector) => Number(/:(\d+)$/.exec(selector.mercury_entity_selector?.sort_order ?? '')?.[1]))
    .filter((priority) => !Number.isNaN(priority));
  const elevator = /^([A-Z\d]{3}[NS]?)#(EL\w+)$/.exec(id);
  return {
    type: mercury_alert?.alert_type ?? '',
    priority: priorities.length > 0 ? priorities.reduce((a, b) => Math.max(a, b)) : NaN,
    plannedWorkId: /lmm:planned_work:(\d+)/.exec(id)?.[1] ?? '',
    elevatorId: elevator?.[2] ?? '',
    elevatorStopId: elevator?.[1] ?? '',
    createdAt: Number(mercury_alert?.created_at),
    updatedAt: Number(mercury_alert?.updated_at),
  };
}

/** The subway's realtime trip IDs, such as `044200_A..N`, are by design not those of its schedule. */
export const isSubwayTripId = (id: string): boolean => /^\d{6}_\w+\./.test(id);
