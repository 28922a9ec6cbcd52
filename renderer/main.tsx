import '@fontsource-variable/inter';
import '@mantine/core/styles.css';
import '@mantine/notifications/styles.css';
import './shell/app.css';
import { setNonce } from 'get-nonce';
import { createRoot } from 'react-dom/client';
import { ignoreImeKeys } from './controls/keys';
import { watchScans } from './controls/scans';
import { App } from './shell/App';
import { logError } from './shell/Boundary';
import { startUp } from './shell/startUp';

const nonce = document.querySelector<HTMLMetaElement>('meta[property=csp-nonce]')?.nonce ?? '';
setNonce(nonce);
watchScans();
ignoreImeKeys();
window.addEventListener('error', ({ error }) => logError('window', error));
window.addEventListener('unhandledrejection', ({ reason }) => logError('window', reason));
void startUp();

const root = document.getElementById('root');
if (root) createRoot(root).render(<App nonce={nonce} />);
