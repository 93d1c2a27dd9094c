import { TASKS } from '../src/pipeline/pool/tasks';
import { serve } from '../src/pipeline/pool/webWorkers';

serve(TASKS);
