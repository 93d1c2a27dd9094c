/** A worker of the pool. */
import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter';
import { scratch } from '../base/scratch';
import { TASKS } from '../pipeline/pool/tasks';
import { passFilesByRange } from './fileBlob';
import { keepOnDisk } from './scratchFile';

passFilesByRange();
scratch.keep = keepOnDisk;
expose(TASKS, nodeEndpoint(parentPort!));
