import { Alert, Button } from '@mantine/core';
import type { OrderFile } from '@shared/orders/order';
import type { LabelKind } from '@shared/shipping/label';
import { shopDay } from '@shared/time/days';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { type Batch, currentHandOvers } from '../../books/queries/shipping';
import { FormDialog } from '../../controls/Dialog';
import { openDialog, useClose } from '../../controls/dialogs';
import { warn } from '../../controls/notify';
import type { NextStep } from '../../controls/printing/DocumentDialog';
import { showDocument } from '../../controls/printing/showDocument';
import { type Session, useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { noteLabels } from '../../documents/labels';
import { type ShippingPaper, batchSheets, shippingPaper } from '../../documents/shippingPapers';
import { i18n } from '../../language/i18n';

export async function showPaper(
  { books, shop }: Session,
  kind: ShippingPaper,
  orderIds: readonly string[],
  nextStep?: NextStep,
): Promise<void> {
  showDocument(await shippingPaper(books, shop, kind, orderIds, i18n.t(`shipping.titles.${kind}`)), nextStep);
}

export function showBatches({ books, shop }: Session, batches: readonly Batch[]): void {
  showDocument(batchSheets(books, shop, batches, i18n.t('shipping.titles.handOverSheet')));
}

/** Shows today's hand-over sheets. If there are none, it shows a sheet of the `waiting` parcels, marked as such. */
export async function showHandOverSheet(session: Session, waiting: readonly string[]): Promise<void> {
  const { books, shop, till } = session;
  const today = shopDay(new Date().toISOString(), shop.timeZone);
  const batches = await currentHandOvers(books.db, shop.mode, till.id, today);
  if (batches.length > 0) showBatches(session, batches);
  else if (waiting.length > 0) await showPaper(session, 'handOverSheet', waiting);
  else warn(i18n.t('shipping.nothingHandedOver'));
}

interface OutdatedProps {
  file: OrderFile;
  kind: LabelKind;
}

function OutdatedLabelDialog({ file, kind }: OutdatedProps): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const close = useClose();
  const attempt = useNotifyingAction();
  const { id, number } = file.order;
  return (
    <FormDialog
      title={t('shipping.stopped', { number })}
      size={620}
      isQuestion
      submitLabel={t('shipping.reprint')}
      onSubmit={() => showPaper(session, 'labels', [id])}
      aside={
        kind === 'upload' && (
          <Button
            variant="light"
            onClick={() => attempt(() => noteLabels(session.books, kind, [file]).then(close))}
          >
            {t('shipping.relabelled')}
          </Button>
        )
      }
    >
      <Alert color="red" p="xs">
        {t(`refusals.labelOutdated_${kind}`, { number })}
      </Alert>
    </FormDialog>
  );
}

export function showOutdatedLabel(file: OrderFile, kind: LabelKind): void {
  openDialog(<OutdatedLabelDialog file={file} kind={kind} />);
}
