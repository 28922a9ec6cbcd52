export { createDispatch } from '../../electron/host/dispatch';
export { startHost } from '../../electron/host/services';
export { startSimulators } from '../simulators/all';
