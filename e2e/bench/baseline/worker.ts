// The usual way to read an archive in JavaScript. It answers with the number of files read.
// Under the name `unzip` it only inflates them.
import { gunzipSync, unzipSync } from 'fflate';
import bindings from 'gtfs-realtime-bindings';

const { FeedMessage } = bindings.transit_realtime;

async function readAll(archives: File[]): Promise<number> {
  let files = 0;
  for (const archive of archives) {
    const packed = new Uint8Array(await archive.arrayBuffer());
    for (const bytes of archive.name.endsWith('.gz')
      ? [gunzipSync(packed)]
      : Object.values(unzipSync(packed))) {
      if (self.name === 'unzip' || FeedMessage.decode(bytes).header) files++;
    }
  }
  return files;
}

onmessage = ({ data }: MessageEvent<File[]>) =>
  readAll(data).then((count) => postMessage(count), reportError);
postMessage('loaded');
