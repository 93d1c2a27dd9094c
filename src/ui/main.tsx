import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import './theme.css';
import './common/common.css';
import './common/sideList.css';
import { App } from './shell/App';
import { openLaunchedFiles } from './shell/launchedFiles';
import { startKeeping } from './state/keptWorkspace';
import { startSession } from './state/session';
import { applyTheme } from './state/theme';
import { keepOffline } from './state/updates';

applyTheme();
startSession();
startKeeping();
openLaunchedFiles();
// A browser that refuses a service worker, as in a private window, still runs the app online.
if (import.meta.env.PROD) keepOffline().catch(() => undefined);

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
