import { Alert } from '@mantine/core';
import { type ReactElement, useRef, useState } from 'react';
import { useErrorText } from '../language/errors';
import { warn } from './notify';

interface Action {
  /** Ignored while the last run is still going, so a double click does the work once. */
  run(this: void, work: () => unknown): void;
  busy: boolean;
  error: unknown;
}

export function useAction(onError?: (error: unknown) => void): Action {
  const running = useRef(false);
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false, error: null });
  const attempt = async (work: () => unknown): Promise<void> => {
    running.current = true;
    setState({ busy: true, error: null });
    try {
      await work();
      setState({ busy: false, error: null });
    } catch (error) {
      setState({ busy: false, error });
      onError?.(error);
    }
    running.current = false;
  };
  return { ...state, run: (work) => void (running.current || attempt(work)) };
}

/** For a button with no form around it: a refusal appears as a notification. */
export function useNotifyingAction(): Action['run'] {
  const errorText = useErrorText();
  return useAction((error) => warn(errorText(error))).run;
}

export function ErrorNote({ error }: { error: unknown }): ReactElement | null {
  const errorText = useErrorText();
  return error ? (
    <Alert color="red" p="xs" flex="none">
      {errorText(error)}
    </Alert>
  ) : null;
}
