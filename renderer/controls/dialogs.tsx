import { Fragment, type ReactElement } from 'react';
import { create } from 'zustand';

type Render = (close: () => void) => ReactElement;

const useOpened = create<{ dialogs: { key: number; render: Render }[]; count: number }>(() => ({
  dialogs: [],
  count: 0,
}));

/** Opens a dialog above whatever is showing, from anywhere. */
export function openDialog(render: Render): void {
  openClosable(render);
}

/** Opens a dialog, and returns the way to close it from outside. */
export function openClosable(render: Render): () => void {
  const { dialogs, count: key } = useOpened.getState();
  useOpened.setState({ dialogs: [...dialogs, { key, render }], count: key + 1 });
  return () => close(key);
}

function close(key: number): void {
  useOpened.setState(({ dialogs }) => ({ dialogs: dialogs.filter((dialog) => dialog.key !== key) }));
}

export function closeDialogs(): void {
  useOpened.setState({ dialogs: [] });
}

export function DialogHost(): ReactElement[] {
  return useOpened((state) => state.dialogs).map(({ key, render }) => (
    <Fragment key={key}>{render(() => close(key))}</Fragment>
  ));
}
