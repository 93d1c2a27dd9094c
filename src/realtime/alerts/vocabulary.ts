/** Most serious first. */
export const ALERT_CATEGORIES = ['Critical', 'Warning', 'Informational'] as const;
export type AlertCategory = (typeof ALERT_CATEGORIES)[number];

const CRITICAL = ['NO_SERVICE', 'SIGNIFICANT_DELAYS'];
const WARNING = ['DETOUR', 'STOP_MOVED', 'REDUCED_SERVICE', 'MODIFIED_SERVICE'];

export function categoryOf(effect: string): AlertCategory {
  if (CRITICAL.includes(effect)) return 'Critical';
  return WARNING.includes(effect) ? 'Warning' : 'Informational';
}
