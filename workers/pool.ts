import { TASKS } from '../src/pipeline/tasks';
import { serve } from '../src/pipeline/webWorkers';

serve(TASKS);
