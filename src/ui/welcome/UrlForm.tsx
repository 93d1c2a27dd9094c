import type { ReactElement } from 'react';
import { requestRecording } from '../state/recordingRequests';
import { openUrls } from '../state/session';

export function UrlForm(): ReactElement {
  return (
    <form
      className="url-form"
      onSubmit={(event) => {
        event.preventDefault();
        const address = String(new FormData(event.currentTarget).get('url'));
        if ((event.nativeEvent as SubmitEvent).submitter?.dataset.records) requestRecording({ address });
        else openUrls([address]);
      }}
    >
      <input
        name="url"
        type="text"
        inputMode="url"
        required
        autoComplete="off"
        spellCheck={false}
        autoCapitalize="off"
        aria-label="URL of a feed or archive"
        placeholder="https://example.org/gtfs.zip"
      />
      <button className="button">Open URL</button>
      <button className="button" title="Keep asking a realtime feed, to make an archive" data-records>
        Record
      </button>
    </form>
  );
}
