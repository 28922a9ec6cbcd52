import { Button, Group, Progress, Stack, Text } from '@mantine/core';
import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type StoreApi, createStore, useStore } from 'zustand';
import { Badge } from '../../../controls/Badge';
import { Dialog } from '../../../controls/Dialog';
import { openClosable } from '../../../controls/dialogs';
import { useErrorText } from '../../../controls/useErrorText';
import { type BulkJob, type BulkOutcome, type Target, runBulk } from './run';

interface Run {
  outcomes: BulkOutcome[];
  isOver: boolean;
}

interface ProgressDialogProps {
  title: string;
  total: number;
  run: StoreApi<Run>;
  onStop: () => void;
  onClose: () => void;
}

function Outcomes({ outcomes }: { outcomes: readonly BulkOutcome[] }): ReactElement {
  const { t } = useTranslation();
  const errorText = useErrorText();
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const virtualizer = useVirtualizer({
    count: outcomes.length,
    getScrollElement: () => scroller,
    estimateSize: () => 30,
  });
  return (
    <div
      ref={setScroller}
      tabIndex={0}
      role="group"
      aria-label={t('bulk.results')}
      style={{ height: 280, overflow: 'auto' }}
    >
      <div role="list" style={{ position: 'relative', height: virtualizer.getTotalSize() }}>
        {virtualizer.getVirtualItems().map(({ key, index, start }) => {
          const outcome = outcomes[index];
          return (
            <Group
              key={key}
              ref={virtualizer.measureElement}
              data-index={index}
              role="listitem"
              pos="absolute"
              top={start}
              w="100%"
              py={4}
              gap="xs"
              wrap="nowrap"
              align="baseline"
            >
              <Text size="sm" fw={550} w={150} flex="none">
                {outcome?.number}
              </Text>
              <Badge color={outcome?.error ? 'red' : 'jade'}>
                {t(outcome?.error ? 'bulk.refused' : 'bulk.done')}
              </Badge>
              <Text size="sm">{outcome?.error ? errorText(outcome.error) : ''}</Text>
            </Group>
          );
        })}
      </div>
    </div>
  );
}

function ProgressDialog({ title, total, run, onStop, onClose }: ProgressDialogProps): ReactElement {
  const { t } = useTranslation();
  const { outcomes, isOver } = useStore(run);
  const refused = outcomes.filter(({ error }) => error);
  return (
    <Dialog title={title} size={720} onClose={isOver ? onClose : null}>
      <Stack gap="sm">
        <Progress value={(outcomes.length / total) * 100} aria-label={title} />
        <Text size="sm" role="status">
          {t('bulk.summary', { done: outcomes.length - refused.length, refused: refused.length, total })}
        </Text>
        <Outcomes outcomes={[...refused, ...outcomes.filter(({ error }) => !error)]} />
        <Button
          data-autofocus
          ml="auto"
          variant={isOver ? undefined : 'default'}
          onClick={isOver ? onClose : onStop}
        >
          {t(isOver ? 'bulk.finish' : 'bulk.stop')}
        </Button>
      </Stack>
    </Dialog>
  );
}

/** Runs a job and shows its progress, with refusals listed first. It resolves once the dialog is closed. */
function showRun(
  title: string,
  orders: readonly Target[],
  job: BulkJob,
  closesItself: boolean,
): Promise<BulkOutcome[]> {
  const run = createStore<Run>(() => ({ outcomes: [], isOver: false }));
  const stopper = new AbortController();
  return new Promise((resolve) => {
    const close = openClosable(
      <ProgressDialog
        title={title}
        total={orders.length}
        run={run}
        onStop={() => stopper.abort()}
        onClose={finish}
      />,
    );
    function finish(): void {
      close();
      resolve(run.getState().outcomes);
    }
    void runBulk(orders, job, stopper.signal, (outcomes) => run.setState({ outcomes })).then(() => {
      const done = run.getState().outcomes.filter(({ error }) => !error);
      if (closesItself && done.length === orders.length) finish();
      else run.setState({ isOver: true });
    });
  });
}

export function startBulk(title: string, orders: readonly Target[], job: BulkJob): void {
  void showRun(title, orders, job, false);
}

/** Runs a job that is one step of a larger task. The dialog stays open only if an order was refused or not processed. */
export async function runWithProgress(
  title: string,
  orders: readonly Target[],
  job: BulkJob,
): Promise<BulkOutcome[]> {
  return orders.length > 0 ? showRun(title, orders, job, true) : [];
}
