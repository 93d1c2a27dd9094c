/** The checks that follow from the declared schema. */
import type { ScheduleCheck } from '../check';
import { COORDINATE_CHECK } from './coordinates';
import { CSV_FORM_CHECK } from './csvForm';
import { FILE_CHECKS } from './files';
import { KEY_CHECK } from './keys';
import { FOREIGN_ID_CHECK } from './references';
import { VALUE_CHECK } from './values';

export const STRUCTURE_CHECKS: readonly ScheduleCheck[] = [
  ...FILE_CHECKS,
  CSV_FORM_CHECK,
  VALUE_CHECK,
  COORDINATE_CHECK,
  KEY_CHECK,
  FOREIGN_ID_CHECK,
];
