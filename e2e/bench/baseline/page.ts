// Has the app's automation hooks, so that one stopwatch times both.
const worker = new Worker(
  new URL('./worker.ts', import.meta.url),
  /* @vite-ignore */ { type: 'module', name: location.search.slice(1) },
);
const input = document.querySelector('input')!;

function finish(result: string): void {
  document.querySelector('output')!.value = result;
  document.body.dataset.state = 'ready';
}

worker.onerror = (event) => finish(event.message);
worker.onmessage = ({ data }: MessageEvent<'loaded' | number>) => {
  if (data === 'loaded') document.body.dataset.state = 'empty';
  else finish(String(data));
};
input.onchange = () => {
  document.body.dataset.state = 'working';
  worker.postMessage([...input.files!]);
};
