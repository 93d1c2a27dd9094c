import type { ReactElement } from 'react';
import { openUrls } from '../state/session';

export function UrlForm(): ReactElement {
  return (
    <form
      className="url-form"
      onSubmit={(event) => {
        event.preventDefault();
        openUrls([String(new FormData(event.currentTarget).get('url'))]);
      }}
    >
      <input
        name="url"
        type="text"
        inputMode="url"
        required
        spellCheck={false}
        autoCapitalize="off"
        aria-label="URL of a feed or archive"
        placeholder="https://example.org/gtfs.zip"
      />
      <button className="button">Open URL</button>
    </form>
  );
}
