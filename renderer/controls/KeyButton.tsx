import { Button, type ButtonProps } from '@mantine/core';
import type { ReactElement } from 'react';
import { Shortcut, useShortcuts } from './keys';

/** A button with a keyboard shortcut. */
export function KeyButton({
  keys,
  onPress,
  ...props
}: ButtonProps & { keys: string; onPress: () => void }): ReactElement {
  useShortcuts({ [keys]: props.disabled ? undefined : onPress });
  return <Button variant="light" rightSection={<Shortcut keys={keys} />} onClick={onPress} {...props} />;
}
