// The usual way to read an archive in JavaScript. It answers with the number of files read.
// Under the name `unzip` it only inflates them.
import { unzipSync } from 'fflate';
import bindings from 'gtfs-realtime-bindings';

const { FeedMessage } = bindings.transit_realtime;

async function decodeAll(archive: File): Promise<number> {
  let snapshots = 0;
  for (const bytes of Object.values(unzipSync(new Uint8Array(await archive.arrayBuffer())))) {
    if (self.name === 'unzip' || FeedMessage.decode(bytes).entity.length > 0) snapshots++;
  }
  return snapshots;
}

onmessage = ({ data }: MessageEvent<File>) =>
  decodeAll(data).then((count) => postMessage(count), reportError);
postMessage('loaded');
