import { createRef } from 'react';

/** The page's two file inputs, which any button may open. */
export const filesInput = createRef<HTMLInputElement>();
export const folderInput = createRef<HTMLInputElement>();

export const pickFiles = (): void => filesInput.current?.click();
export const pickFolder = (): void => folderInput.current?.click();
