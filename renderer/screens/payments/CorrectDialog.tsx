import { Button, Group, Stack } from '@mantine/core';
import type { OrderFile } from '@shared/orders/order';
import { canBeUnpaid } from '@shared/payments/correct';
import type { Transaction } from '@shared/payments/transaction';
import { MONEY_METHODS } from '@shared/postings/accounts';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { correctTender } from '../../books/commands/payments';
import { newId } from '../../books/db/ids';
import { Dialog } from '../../controls/Dialog';
import { Hint } from '../../controls/Page';
import { openDialog, useClose } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';

function CorrectDialog({ file, charge }: { file: OrderFile; charge: Transaction }): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const close = useClose();
  const [id] = useState(newId);
  const action = useAction();
  const methods = [
    ...MONEY_METHODS.filter((method) => method !== charge.method),
    ...(canBeUnpaid(file) ? [null] : []),
  ];
  const correct = async (method: (typeof methods)[number]): Promise<void> => {
    await books.run(correctTender, { orderId: file.order.id, chargeId: charge.id, method }, { id });
    notify(t('history.tender_corrected'));
    close();
  };
  return (
    <Dialog title={`${t('pay.correct')}: ${file.order.number}`} size={520}>
      <Stack gap="sm">
        <Hint>
          {t('pay.correctHint', {
            amount: formats.money(charge.total),
            method: t(`methods.${charge.method}`),
          })}
        </Hint>
        <Group grow gap="xs">
          {methods.map((method) => (
            <Button
              key={method}
              size="md"
              px={4}
              variant="default"
              onClick={() => action.run(() => correct(method))}
            >
              {t(method ? `methods.${method}` : 'pay.notPaid')}
            </Button>
          ))}
        </Group>
        <ErrorNote error={action.error} />
      </Stack>
    </Dialog>
  );
}

export function showCorrectDialog(file: OrderFile, charge: Transaction): void {
  openDialog(<CorrectDialog file={file} charge={charge} />);
}
