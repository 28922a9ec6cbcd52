import '@fontsource-variable/inter';
import '@mantine/core/styles.css';
import '@mantine/notifications/styles.css';
import './app/app.css';
import { setNonce } from 'get-nonce';
import { createRoot } from 'react-dom/client';
import { App } from './app/App';
import { logError } from './app/Boundary';
import { startUp } from './app/startUp';
import { shieldComposition } from './controls/keys';

const nonce = document.querySelector<HTMLMetaElement>('meta[property=csp-nonce]')?.nonce ?? '';
setNonce(nonce);
shieldComposition();
window.addEventListener('error', ({ error }) => logError('window', error));
window.addEventListener('unhandledrejection', ({ reason }) => logError('window', reason));
void startUp();

const root = document.getElementById('root');
if (root) createRoot(root).render(<App nonce={nonce} />);
