import { useEffect, useState, type ChangeEvent, type ReactElement } from 'react';
import { openFiles } from '../state/session';
import { droppedFiles, inputFileOf } from './droppedFiles';
import { filesInput, folderInput } from '../welcome/pickers';

function openChosen({ target }: ChangeEvent<HTMLInputElement>): void {
  const files = [...(target.files ?? [])].map(inputFileOf);
  if (files.length > 0) openFiles(files);
  // Otherwise choosing the same file again would not count as a change.
  target.value = '';
}

/** The ways in: a drop anywhere on the page, and the inputs behind the buttons that pick files. */
export function FileIntake(): ReactElement {
  // Enter and leave fire for every element crossed, so they are counted.
  const [depth, setDepth] = useState(0);

  useEffect(() => {
    const listening = new AbortController();
    function on(
      type: 'dragenter' | 'dragleave' | 'dragover' | 'drop',
      act?: (transfer: DataTransfer) => void,
    ): void {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        act?.(event.dataTransfer);
      };
      window.addEventListener(type, listener, { signal: listening.signal });
    }
    on('dragenter', () => setDepth((before) => before + 1));
    on('dragleave', () => setDepth((before) => Math.max(0, before - 1)));
    on('dragover');
    on('drop', (transfer) => {
      setDepth(0);
      openFiles(droppedFiles(transfer));
    });
    return () => listening.abort();
  }, []);

  return (
    <>
      <input ref={filesInput} type="file" multiple hidden data-testid="open-files" onChange={openChosen} />
      <input
        ref={folderInput}
        type="file"
        hidden
        data-testid="open-folder"
        onChange={openChosen}
        {...{ webkitdirectory: '' }}
      />
      {depth > 0 && (
        <div className="drop-overlay">
          <p>Drop to open</p>
        </div>
      )}
    </>
  );
}
