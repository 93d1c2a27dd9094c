import { createContext } from 'react';

/** Whether the current view has room for the panels of the selected trip and stop. */
export const HasPanels = createContext(false);
