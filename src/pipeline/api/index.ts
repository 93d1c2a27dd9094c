/** What passes between the page and the engine. Everything here survives structured cloning. */
export type { AlertDetails } from '../../realtime/alerts/details';
export { ALERT_CATEGORIES, type AlertCategory } from '../../realtime/alerts/vocabulary';
export type { Arrangement, StreamChoice } from '../../realtime/arrangement';
export type { FileSummary } from '../../schedule/browse';
export type { ScheduleMetadata } from '../../schedule/metadata';
export { type Cell, type ColumnInfo, type FieldInfo, LINE_COLUMN } from '../../tables/table';
export { type Action, ACTIONS, TRIP_STATUSES, type TripStatus } from '../../trips/events/vocabulary';
export { type Rule, SEVERITIES, type Severity } from '../../validation/rule';
export type { Choice, Survey } from './choice';
export * from './filter';
export * from './opening';
export * from './overview';
export * from './tables';
export type { RunCurve } from '../../analysis/curve';
export { REPAIR_KINDS, type RepairKind, REPAIRS } from '../../trips/repairs/kinds';
