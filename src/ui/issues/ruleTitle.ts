import { sentenceCase } from '../common/format';

/** `DuplicateSnapshot` and `duplicate_snapshot` become "Duplicate snapshot". */
export const ruleTitle = (code: string): string =>
  sentenceCase(code.replace(/([a-z\d])([A-Z])/g, '$1 $2').replace(/([a-z])(\d+_)/, '$1 $2'));
