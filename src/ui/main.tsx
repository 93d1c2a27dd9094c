import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import './theme.css';
import './common/common.css';
import './common/sideList.css';
import { App } from './shell/App';
import { startKeeping } from './state/keptWorkspace';
import { startSession } from './state/session';
import { applyTheme } from './state/theme';

applyTheme();
startSession();
startKeeping();
createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
