export { createDispatch } from '../../electron/host/dispatch';
export { createServices } from '../../electron/host/services';
export { startSimulators } from '../simulators/all';
