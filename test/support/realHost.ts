export { createDispatch } from '../../electron/host/dispatch';
export { createServices } from '../../electron/host/services';
