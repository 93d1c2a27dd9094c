import { sentenceCase } from '../common/format';

/** `DuplicateSnapshot` becomes "Duplicate snapshot". */
export const ruleTitle = (code: string): string => sentenceCase(code.replace(/([a-z\d])([A-Z])/g, '$1 $2'));
