/** A worker of the pool. */
import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter';
import { TASKS } from '../pipeline/pool/tasks';
import { passFilesByRange } from './fileBlob';

passFilesByRange();
expose(TASKS, nodeEndpoint(parentPort!));
