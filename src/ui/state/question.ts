import type { Choice, Survey } from '../../pipeline/api';
import { createStore } from './store';

const USUAL_THRESHOLD = 2e9;

export interface Question {
  id: number;
  survey: Survey;
  /** `null` cancels the drop. */
  answer(choice: Choice | null): void;
}

/** One for each large drop that is waiting. The first is shown. */
export const questions = createStore<Question[]>([]);
let asked = 0;

export function isLarge(bytes: number): boolean {
  const given = parseFloat(new URLSearchParams(location.search).get('ask') ?? '');
  return bytes > (given >= 0 ? given : USUAL_THRESHOLD);
}

export function ask(survey: Survey, signal: AbortSignal): Promise<Choice | null> {
  return new Promise((resolve) => {
    const id = asked++;
    const answer = (choice: Choice | null): void => {
      questions.set(questions.get().filter((other) => other.id !== id));
      resolve(choice);
    };
    questions.set([...questions.get(), { id, survey, answer }]);
    signal.addEventListener('abort', () => answer(null));
  });
}
