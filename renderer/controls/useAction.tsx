import { Alert, Button, type ButtonProps } from '@mantine/core';
import { type ReactElement, useRef, useState } from 'react';
import { warn } from './notify';
import { useErrorText } from './useErrorText';

interface Action {
  /** Ignored while the last run is still going, so a double click does the work once. */
  run(this: void, work: () => unknown): void;
  busy: boolean;
  error: unknown;
}

/** Milliseconds before a spinner shows. Most work ends sooner, which saves a render. */
const BUSY_AFTER = 120;

export function useAction(onError?: (error: unknown) => void): Action {
  const running = useRef(false);
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<unknown>(null);
  const attempt = async (work: () => unknown): Promise<void> => {
    running.current = true;
    setError(null);
    const timer = setTimeout(() => setBusy(true), BUSY_AFTER);
    try {
      await work();
    } catch (thrown) {
      setError(thrown);
      onError?.(thrown);
    }
    clearTimeout(timer);
    setBusy(false);
    running.current = false;
  };
  return { busy, error, run: (work) => void (running.current || attempt(work)) };
}

/** For a button with no form around it: a refusal appears as a notification. */
export function useNotifyingAction(): Action['run'] {
  const errorText = useErrorText();
  return useAction((error) => warn(errorText(error))).run;
}

/** A secondary button whose work may be refused. */
export function ActionButton({ action, ...props }: ButtonProps & { action: () => unknown }): ReactElement {
  const attempt = useNotifyingAction();
  return <Button variant="default" {...props} onClick={() => attempt(action)} />;
}

export function ErrorNote({ error }: { error: unknown }): ReactElement | null {
  const errorText = useErrorText();
  return error ? (
    <Alert color="red" p="xs" flex="none">
      {errorText(error)}
    </Alert>
  ) : null;
}
