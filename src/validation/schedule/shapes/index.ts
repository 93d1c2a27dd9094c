/** Whether shapes, stops and the distances along them agree. */
import type { ScheduleCheck } from '../check';
import { SHAPE_DISTANCE_CHECK } from './distances';
import { STOPS_ON_SHAPES_CHECK } from './stopsOnShapes';

export const SHAPE_CHECKS: readonly ScheduleCheck[] = [SHAPE_DISTANCE_CHECK, STOPS_ON_SHAPES_CHECK];
