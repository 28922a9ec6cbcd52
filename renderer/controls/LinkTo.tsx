import { Anchor } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { type Screen, go } from './navigation';

export function LinkTo({
  screen,
  id,
  children,
}: {
  screen: Screen;
  id: string;
  children: ReactNode;
}): ReactElement {
  return (
    <Anchor component="button" inherit ta="left" onClick={() => go(screen, id)}>
      {children}
    </Anchor>
  );
}
