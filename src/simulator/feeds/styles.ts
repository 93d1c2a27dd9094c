import type { FeedStyleName } from '../options';
import { delays, delaysSparse, tripDelay } from './delays';
import { differential } from './differential';
import { nyct } from './nyct';
import { next, passed } from './oneStop';
import { kept, nameless } from './pastStops';
import { plain, separate } from './plain';
import { gps, status } from './positions';
import type { FeedStyle } from './style';

export const STYLES: Record<FeedStyleName, FeedStyle> = {
  nyct,
  plain,
  kept,
  passed,
  next,
  delays,
  delaysSparse,
  tripDelay,
  status,
  gps,
  differential,
  separate,
  nameless,
};
