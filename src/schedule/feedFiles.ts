/** Which files make up a schedule. */
import { SCHEMA } from './schema';

export const LOCATIONS = 'locations.geojson';

export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));
export const fileNameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** The reference's name for a file, allowing for case, `.csv`, a second extension, and the ` (1)` of a second download. */
export function standardNameOf(path: string): string | null {
  const name = fileNameOf(path)
    .toLowerCase()
    .replace(/ ?\(\d+\)(?=\.)/, '')
    .replace(/(\.(txt|csv|tsv)){1,2}$/, '.txt')
    .replace(/\.geojson\.(txt|json|geojson)$/, '.geojson');
  return SCHEMA.has(name) || name === LOCATIONS ? name : null;
}

/** Tells a renamed `stops.txt` by its header. */
export function hasStopsHeader(head: string): boolean {
  const header = head
    .toLowerCase()
    .split(/[\r\n]+/)
    .slice(0, 3)
    .join();
  return ['stop_id', 'stop_lat', 'stop_lon'].every((field) => header.includes(field));
}

export const isTableName = (path: string): boolean =>
  /\.(txt|csv|tsv)$/i.test(path) && !/^(readme|licen[cs]e)/i.test(fileNameOf(path));
