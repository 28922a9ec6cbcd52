import { Button, Group } from '@mantine/core';
import type { Minor } from '@shared/money/money';
import type { Subject } from '@shared/online/job';
import { type SavedCard, isUnsettled } from '@shared/payments/gatewayPayment';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { chargeCard, closeLink } from '../../books/commands/gateways';
import { cardsOf, paymentsOf } from '../../books/queries/online';
import { ask } from '../../controls/confirm';
import { useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useConnected } from '../../controls/useOutbox';
import { showLinkDialog } from './LinkDialog';

export function cardName({ brand, last4 }: SavedCard): string {
  return `${brand.toUpperCase()} •••• ${last4}`;
}

/** The open link of an order or a due invoice, and the saved cards that could pay it. */
export function GatewayActions({
  subject,
  customerId,
  due,
}: {
  subject: Subject;
  customerId?: string;
  due: Minor;
}): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const hasStripe = useConnected(subject.mode).includes('stripe');
  const open = useLiveQuery(
    async () =>
      (await paymentsOf(books.db, subject.id)).findLast(
        (payment) => payment.isWanted && isUnsettled(payment),
      ),
    [books, subject.id],
  );
  const cards =
    useLiveQuery(
      () => (customerId ? cardsOf(books.db, customerId, subject.mode) : []),
      [books, customerId, subject.mode],
    ) ?? [];

  const charge = (card: SavedCard): void =>
    ask({
      title: t('links.charge', { card: cardName(card) }),
      text: t('links.chargeText', { amount: formats.money(due) }),
      onYes: (once) =>
        books.run(chargeCard, { subject, cardId: card.id }, once).then(() => showLinkDialog(subject.id)),
    });

  return (
    <>
      {open && open.cardId === null && (
        <Group gap={6} mt={6} grow>
          <Button size="xs" variant="default" onClick={() => showLinkDialog(subject.id)}>
            {t('links.show')}
          </Button>
          <ActionButton size="xs" action={() => books.run(closeLink, { subjectId: subject.id })}>
            {t('links.close')}
          </ActionButton>
        </Group>
      )}
      {due > 0 &&
        hasStripe &&
        !open?.cardId &&
        cards.map((card) => (
          <Button key={card.id} mt={6} size="xs" variant="default" onClick={() => charge(card)}>
            {t('links.charge', { card: cardName(card) })}
          </Button>
        ))}
    </>
  );
}
