/** Makes blobs that may be larger than memory. */

export type Keeper = (chunks: AsyncIterator<Uint8Array<ArrayBuffer>, void>) => Promise<Blob>;

/** Through a Response, which lets the browser write to disk as it goes, and holds us back while it does. */
const keepInBrowser: Keeper = async (chunks) => {
  let size = 0;
  let failure: unknown;
  const stream = new ReadableStream<Uint8Array>({
    async pull(controller): Promise<void> {
      // A Response would replace this error with a vague one of its own.
      const next = await chunks.next().catch((error: unknown) => Promise.reject((failure = error)));
      if (next.done) return controller.close();
      size += next.value.length;
      controller.enqueue(next.value.slice());
    },
  });
  return new Response(stream).blob().catch(async (cause: unknown) => {
    await chunks.return?.();
    const megabytes = Math.round(size / 2 ** 20).toLocaleString('en');
    const advice = 'Free some disk space, or leave private browsing';
    throw failure ?? new Error(`the browser ran out of room after ${megabytes} MB. ${advice}`, { cause });
  });
};

/** The command puts its own in, as Node holds a blob in memory and only up to 4 GiB. */
export const scratch = { keep: keepInBrowser, join: (parts: Blob[]): Blob => new Blob(parts) };
