import { Group } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { handOverParcel } from '../../books/commands/shipping';
import type { ListedParcel } from '../../books/queries/shipping';
import { KeyButton } from '../../controls/KeyButton';
import { ask } from '../../controls/confirm';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { runWithProgress } from '../orders/bulk/ProgressDialog';
import type { Target } from '../orders/bulk/run';
import { showExportDialog } from './ExportDialog';
import { showPrepareDialog } from './ParcelDialogs';
import { lacksNumber, showTrackingDialog } from './TrackingDialog';
import { showHandOverSheet, showPaper } from './papers';

interface Step {
  label: string;
  keys: string;
  isOffered: boolean;
  /** The first step that is due is the screen's main button. */
  isDue: boolean;
  run: () => unknown;
}

/** The shipping steps, in order from left to right. Parcels already handed over can still get a tracking number or a label. */
export function Steps({
  parcels,
  hasLeft,
}: {
  parcels: readonly ListedParcel[];
  hasLeft: boolean;
}): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const attempt = useNotifyingAction();
  const unprepared = parcels.filter(({ shipment }) => !shipment).map(({ order }) => order);
  const prepared = parcels.filter(({ shipment }) => shipment);
  const ready = prepared.map(({ order }) => order);

  const handOver = async (orders: readonly Target[]): Promise<void> => {
    const outcomes = await runWithProgress(t('shipping.handOver'), orders, {
      each: ({ id: orderId }) => session.books.run(handOverParcel, { orderId }),
    });
    if (outcomes.some(({ error }) => !error)) await showHandOverSheet(session, []);
  };
  const confirmHandOver = (): void =>
    ask({
      title: t('shipping.handOver'),
      text: [
        t('shipping.handOverText', { count: ready.length }),
        unprepared.length > 0 && t('shipping.unpreparedStay', { total: unprepared.length }),
      ]
        .filter(Boolean)
        .join(' '),
      yes: t('shipping.handOver'),
      onYes: () => handOver(ready),
    });
  const showLabels = (orders: readonly Target[], arePrepared: boolean): Promise<void> => {
    const thenHandOver = {
      label: t('shipping.printAndHandOver'),
      hint: t('shipping.handOverText', { count: orders.length }),
      keys: 'F9',
      run: () => attempt(() => handOver(orders)),
    };
    const ids = orders.map(({ id }) => id);
    return showPaper(session, 'labels', ids, arePrepared && !hasLeft ? thenHandOver : undefined);
  };
  const all: Step[] = [
    {
      label: t('shipping.prepare'),
      keys: 'F4',
      isOffered: unprepared.length > 0,
      isDue: true,
      run: () => showPrepareDialog(session, unprepared),
    },
    {
      label: t('upload.title'),
      keys: 'F6',
      isOffered: parcels.some(lacksNumber),
      isDue: false,
      run: () => showExportDialog(session, parcels),
    },
    {
      label: t('tracking.title'),
      keys: 'F7',
      isOffered: parcels.some(lacksNumber),
      isDue: parcels.some((row) => lacksNumber(row) && row.made.includes('upload')),
      run: () => showTrackingDialog(session, parcels, (orders) => attempt(() => showLabels(orders, true))),
    },
    {
      label: t('shipping.titles.labels'),
      keys: 'F8',
      isOffered: parcels.length > 0,
      isDue: !hasLeft && prepared.some(({ made, outdated }) => outdated ?? !made.includes('label')),
      run: () =>
        showLabels(
          parcels.map(({ order }) => order),
          unprepared.length === 0,
        ),
    },
    {
      label: t('shipping.handOver'),
      keys: 'F9',
      isOffered: ready.length > 0,
      isDue: true,
      run: confirmHandOver,
    },
  ];
  const steps = hasLeft ? all.slice(2, 4) : all;
  const main = steps.find(({ isOffered, isDue }) => isOffered && isDue);
  return (
    <Group gap="xs">
      {steps.map((step) => (
        <KeyButton
          key={step.keys}
          keys={step.keys}
          variant={step === main ? 'filled' : 'default'}
          disabled={!step.isOffered}
          onPress={() => attempt(step.run)}
        >
          {step.label}
        </KeyButton>
      ))}
    </Group>
  );
}
