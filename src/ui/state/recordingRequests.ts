/** The little of recording that the first screen needs. The rest loads once it is wanted. */
import { readPreference } from './preferences';
import { createStore } from './store';

export interface RecordingRequest {
  address: string;
  /** Set where the address was only opened, and is to be offered if it proves to be a live feed. */
  opened?: File;
}

/** The preference that says that this browser holds a recording. */
export const HAS_RECORDING = 'recording';

/** Those that the recorder has yet to take. `null` until it is needed. */
export const recordingRequests = createStore<RecordingRequest[] | null>(
  readPreference(HAS_RECORDING) ? [] : null,
);

export const requestRecording = (request: RecordingRequest): void =>
  recordingRequests.set([...(recordingRequests.get() ?? []), request]);
