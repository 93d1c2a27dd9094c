import type { ReactElement } from 'react';

/** Stops short of the punctuation that ends a sentence. */
const WEB_ADDRESS = /(\bhttps?:\/\/[^\s<>"]*[^\s<>".,;:!?)\]'])/i;

/** A feed's words as plain text, in which only http(s) addresses are links. */
export function FeedText({ text }: { text: string }): ReactElement {
  return (
    <>
      {text.split(WEB_ADDRESS).map((piece, at) =>
        at % 2 === 1 ? (
          <a key={at} href={piece} target="_blank" rel="noopener noreferrer">
            {piece}
          </a>
        ) : (
          piece
        ),
      )}
    </>
  );
}
