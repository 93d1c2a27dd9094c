// The queries run in a worker, as the app's do.
const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
const show = (answer: unknown): void => {
  document.querySelector('output')!.value = JSON.stringify(answer);
};

worker.onmessage = ({ data }) => show(data);
worker.onerror = ({ message }) => show({ failure: message });
