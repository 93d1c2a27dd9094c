import type { InputFile } from '../../pipeline/api';

export const inputFileOf = (file: File): InputFile => ({
  path: file.webkitRelativePath || file.name,
  blob: file,
});

async function filesBelow(entry: FileSystemEntry): Promise<InputFile[]> {
  if (entry.isFile) {
    const blob = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, (error) =>
        reject(new Error(`${entry.fullPath}: ${error.message}`)),
      ),
    );
    return [{ path: entry.fullPath.replace(/^\//, ''), blob }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: InputFile[][] = [];
  // A folder is listed in batches, ending with an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return found.flat();
    found.push(...(await Promise.all(batch.map(filesBelow))));
  }
}

/** Every file of a drop, folders included. Call it during the event, after which the items are gone. */
export async function droppedFiles(transfer: DataTransfer): Promise<InputFile[]> {
  const found = [...transfer.items].map((item) => {
    const entry = item.webkitGetAsEntry();
    if (entry?.isDirectory) return filesBelow(entry);
    const file = item.getAsFile();
    return file ? [inputFileOf(file)] : [];
  });
  return (await Promise.all(found)).flat();
}
