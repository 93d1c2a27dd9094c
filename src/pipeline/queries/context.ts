import type { BlobStore } from '../ingest/blobStore';
import type { Workspace } from '../ingest/workspace';
import type { Pool } from '../pool/pool';
import type { Results } from '../results/results';
import type { Presentation } from './presentation';

/** What is open, as each query is given it. Every change makes a new one. */
export interface QueryContext {
  workspace: Workspace;
  results: Results;
  presentation: Presentation;
  store: BlobStore;
  pool: Pool;
}
