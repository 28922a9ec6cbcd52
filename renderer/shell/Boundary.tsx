import { Box, Button, Group } from '@mantine/core';
import type { HostRequest } from '@shared/host/contract';
import { Component, type ReactNode } from 'react';
import { Empty } from '../controls/Page';
import { host } from '../host/host';
import { i18n } from '../language/i18n';

export function logError(event: HostRequest<'log'>['event'], error: unknown): void {
  const { name = '', stack = '' } = error instanceof Error ? error : {};
  host('log', { event, name: name.slice(0, 100), stack: stack.slice(0, 20_000) }).catch(() => undefined);
}

interface BoundaryProps {
  children: ReactNode;
  /** Clears what may have caused the crash. */
  onBack: () => void;
}

/** Keeps one screen's crash from taking the till down. The cart lives outside the screens, so it is untouched. */
export class Boundary extends Component<BoundaryProps, { hasCrashed: boolean }> {
  override state = { hasCrashed: false };

  static getDerivedStateFromError(): { hasCrashed: boolean } {
    return { hasCrashed: true };
  }

  override componentDidCatch(error: Error): void {
    logError('screen', error);
  }

  override render(): ReactNode {
    if (!this.state.hasCrashed) return this.props.children;
    const back = (): void => {
      this.props.onBack();
      this.setState({ hasCrashed: false });
    };
    return (
      <Box flex={1} mih="60vh" role="alert">
        <Empty title={i18n.t('shell.crashed')} hint={i18n.t('shell.crashedHint')}>
          <Group mt="xs" gap="xs">
            <Button onClick={back}>{i18n.t('shell.backToSelling')}</Button>
            <Button variant="default" onClick={() => location.reload()}>
              {i18n.t('halt.reload')}
            </Button>
          </Group>
        </Empty>
      </Box>
    );
  }
}
