/** Settings as they are remembered in the browser. */
import { isTimeZone } from '../../base/time';
import { DEFAULT_SETTINGS, REPAIR_KINDS, type Settings } from '../../pipeline/api';
import type { TableAnswer } from '../../pipeline/api/inputTables';
import { readPreference, savePreference } from './preferences';

export const saveSettings = (settings: Settings): void =>
  savePreference('settings', JSON.stringify(settings));

const isAnswer = (answer: TableAnswer | null): boolean =>
  answer !== null &&
  (answer.zone === undefined || isTimeZone(answer.zone)) &&
  Object.values(answer.columns ?? {}).every((name) => typeof name === 'string');

/** What is stored may be damaged or from another version, so each part is checked. A day of judgement would go stale, and is forgotten. */
export function rememberedSettings(): Settings {
  try {
    const {
      timeZone,
      validate,
      maxIssues,
      speedLimits,
      correctMTrain,
      skippedRepairs,
      country,
      tableAnswers,
    } = JSON.parse(readPreference('settings') ?? '{}');
    return {
      ...DEFAULT_SETTINGS,
      ...(typeof timeZone === 'string' && { timeZone }),
      ...(typeof validate === 'boolean' && { validate }),
      ...(typeof correctMTrain === 'boolean' && { correctMTrain }),
      skippedRepairs: REPAIR_KINDS.filter(
        (kind) => Array.isArray(skippedRepairs) && skippedRepairs.includes(kind),
      ),
      ...(Number.isInteger(maxIssues) && maxIssues > 0 && { maxIssues }),
      ...(/^[A-Z]{2}$/.test(country) && { country }),
      tableAnswers: Object.fromEntries(
        Object.entries<TableAnswer>(tableAnswers ?? {}).filter(([, answer]) => isAnswer(answer)),
      ),
      speedLimits: Object.fromEntries(
        Object.entries(speedLimits ?? {}).filter(([, speed]) => typeof speed === 'number' && speed > 0),
      ),
    };
  } catch {
    return DEFAULT_SETTINGS;
  }
}
