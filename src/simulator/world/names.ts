import type { Random } from '../random';

const STARTS =
  'Alder Bram Cinder Dun Elder Fen Gorse Hazel Ivy Juniper Kestrel Lark Marl Nettle Osier Pipit Quill Rook Sorrel Teasel Umber Vetch Wren Yarrow'.split(
    ' ',
  );
const ENDS = 'wick mere ford holt combe stead gate field'.split(' ');
const PLACES = 'Street Road Park Square Cross Market Bridge Lane Hill Green School Library'.split(' ');

const NAMES = STARTS.flatMap((start) =>
  ENDS.flatMap((end) => PLACES.map((place) => `${start}${end} ${place}`)),
);

/** Gives invented place names, and none twice until all have been used. */
export function placeNamer(random: Random): () => string {
  const unused: string[] = [];
  return () => {
    if (unused.length === 0) unused.push(...NAMES);
    return unused.splice(random.integer(0, unused.length - 1), 1)[0];
  };
}
