import { Group, Loader, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { eraseCustomer } from '../../books/commands/erasure';
import { erasureOf, settledSubjects } from '../../books/queries/erasure';
import { FormDialog } from '../../controls/Dialog';
import { Empty, Hint, Page } from '../../controls/Page';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { changeBasket, useCart } from '../sell/cart';

interface Props {
  customerId: string;
  /** Absent for a customer who has been erased before. */
  name?: string;
}

function EraseDialog({ customerId, name }: Props): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [isWorking, setWorking] = useState(false);
  const erase = async (once: { id: string }): Promise<void> => {
    setWorking(true);
    await eraseCustomer(books, customerId, once).finally(() => setWorking(false));
    if (useCart.getState().cart.basket.customerId === customerId)
      changeBasket({ customerId: null, delivery: null, customerNote: '', staffNote: '' });
  };
  return (
    <FormDialog
      danger
      title={name ? t('customers.erase.title', { name }) : t('customers.erase.again')}
      submitLabel={t('customers.erase.action')}
      disabled={isWorking}
      onSubmit={erase}
    >
      <Text size="sm">
        {t('customers.erase.text')} {t('customers.erase.kept')}
      </Text>
      <Hint>{t('customers.erase.beyond')}</Hint>
      {isWorking && (
        <Group gap="sm" wrap="nowrap" role="status">
          <Loader size="sm" />
          <Text size="sm">{t('customers.erase.working')}</Text>
        </Group>
      )}
    </FormDialog>
  );
}

export function EraseButton(props: Props): ReactElement {
  const { t } = useTranslation();
  const { db } = useSession().books;
  const start = async (): Promise<void> => {
    // If the customer cannot be erased yet, this throws the reason before the owner is asked to confirm.
    await settledSubjects(db, [props.customerId], []);
    openDialog(<EraseDialog {...props} />);
  };
  return (
    <ActionButton action={start}>
      {t(props.name ? 'customers.erase.action' : 'customers.erase.again')}
    </ActionButton>
  );
}

/** The page of a customer who is not in the books, which an old order may still link to. */
export function MissingCustomer({ customerId }: Props): ReactElement | null {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const erasure = useLiveQuery(
    async () => (await erasureOf(books.db, customerId)) ?? null,
    [books, customerId],
  );
  if (erasure === undefined) return null;
  if (erasure === null) return <Empty title={t('refusals.notFound')} />;
  return (
    <Page hasBack title={t('screens.customers')} actions={<EraseButton customerId={customerId} />}>
      <Empty
        title={t('customers.erase.done', { day: formats.dateTime(erasure.at) })}
        hint={t('customers.erase.doneHint')}
      />
    </Page>
  );
}
