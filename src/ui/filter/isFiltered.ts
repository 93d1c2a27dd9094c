import { NO_FILTER, type Filter } from '../../pipeline/api';

export function isFiltered(filter: Filter): boolean {
  return (Object.keys(NO_FILTER) as (keyof Filter)[]).some(
    (part) => JSON.stringify(filter[part]) !== JSON.stringify(NO_FILTER[part]),
  );
}
