import type { Random } from '../random';

const STARTS =
  'Alder Bram Cinder Dun Elder Fen Gorse Hazel Ivy Juniper Kestrel Lark Marl Nettle Osier Pipit Quill Rook Sorrel Teasel Umber Vetch Wren Yarrow'.split(
    ' ',
  );
const ENDS = 'wick mere ford holt combe stead gate field'.split(' ');
const PLACES = 'Street Road Park Square Cross Market Bridge Lane Hill Green School Library'.split(' ');

/** Gives invented place names, never the same one twice. */
export function placeNamer(random: Random): () => string {
  const unused = STARTS.flatMap((start) =>
    ENDS.flatMap((end) => PLACES.map((place) => `${start}${end} ${place}`)),
  );
  return () => unused.splice(random.integer(0, unused.length - 1), 1)[0];
}
