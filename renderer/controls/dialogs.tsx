import { found } from '@shared/refusal';
import { type ReactElement, createContext, useContext } from 'react';
import { create } from 'zustand';

interface Opened {
  key: number;
  dialog: ReactElement;
  close: () => void;
}

const useOpened = create<{ dialogs: Opened[]; count: number }>(() => ({ dialogs: [], count: 0 }));

export const CloseContext = createContext<(() => void) | null>(null);

/** Opens a dialog above whatever is showing, from anywhere. */
export function openDialog(dialog: ReactElement): void {
  openClosable(dialog);
}

/** Opens a dialog, and returns a function that closes it. */
export function openClosable(dialog: ReactElement): () => void {
  const { dialogs, count: key } = useOpened.getState();
  const close = (): void =>
    useOpened.setState((state) => ({ dialogs: state.dialogs.filter((other) => other.key !== key) }));
  useOpened.setState({ dialogs: [...dialogs, { key, dialog, close }], count: key + 1 });
  return close;
}

/** Closes the dialog that this component is in, which `openDialog` must have opened. */
export function useClose(): () => void {
  return found(useContext(CloseContext));
}

export function closeDialogs(): void {
  useOpened.setState({ dialogs: [] });
}

export function DialogHost(): ReactElement[] {
  return useOpened((state) => state.dialogs).map(({ key, dialog, close }) => (
    <CloseContext key={key} value={close}>
      {dialog}
    </CloseContext>
  ));
}
