/** The inspector's part of the URL's hash. */
import type { Target } from '../../pipeline/api/inspector';

export interface SnapshotPlace extends Target {
  stream: string | null;
  time: number | null;
  file: string | null;
  search: string;
  /** The stop whose update is opened. */
  stop: string | null;
}

export const NO_SNAPSHOT: SnapshotPlace = {
  stream: null,
  time: null,
  file: null,
  search: '',
  type: '',
  ids: [],
  index: null,
  stop: null,
};

export function parseSnapshotPlace(
  params: URLSearchParams,
  wholeNumber: (text: string | null) => number | null,
): SnapshotPlace {
  return {
    stream: params.get('stream'),
    time: wholeNumber(params.get('time')),
    file: params.get('snapshot'),
    search: params.get('match') ?? '',
    type: params.get('type') ?? '',
    ids: params.getAll('object'),
    index: wholeNumber(params.get('entity')),
    stop: params.get('call'),
  };
}

export function snapshotFields(place: SnapshotPlace): Record<string, (string | number | null)[]> {
  return {
    stream: [place.stream],
    time: [place.time],
    snapshot: [place.file],
    match: [place.search || null],
    type: [place.type || null],
    object: place.ids,
    entity: [place.index],
    call: [place.stop],
  };
}
