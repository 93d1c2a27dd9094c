import type { FeedStyleName } from '../options';
import { delays, delaysSparse, tripDelay } from './delays';
import { differential } from './differential';
import { modified } from './modified';
import { blocks, nyct } from './nyct';
import { next, passed } from './oneStop';
import { kept, nameless } from './pastStops';
import { plain, rounded, separate } from './plain';
import { dated, gps, nearby, status } from './positions';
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
  dated,
  nearby,
  blocks,
  rounded,
  modified,
};
