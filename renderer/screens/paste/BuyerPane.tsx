import { Button, Group, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { RemoveButton, Warning } from '../../controls/Page';
import { Shortcut } from '../../controls/keys';
import { ErrorNote } from '../../controls/useAction';
import { useErrorText } from '../../controls/useErrorText';
import { useRow } from '../../controls/useQuery';
import { CopyForChat } from '../orders/CopyForChat';
import type { Row } from './useRows';

function Placed({ orderId }: { orderId: string }): ReactElement | null {
  const { t } = useTranslation();
  const order = useRow('orders', orderId);
  return order ? (
    <div>
      <Text fw={600}>{t('sell.ordered', { number: order.number })}</Text>
      <CopyForChat order={order} />
    </div>
  ) : null;
}

interface BuyerPaneProps {
  row: Row;
  onAccept: () => void;
  onRemove: () => void;
  /** The draft's fields. */
  children: ReactNode;
}

/** One buyer in a paste of several: the buyer's message, then the draft or the order that it became. */
export function BuyerPane({ row, onAccept, onRemove, children }: BuyerPaneProps): ReactElement {
  const { t } = useTranslation();
  const errorText = useErrorText();
  const { text, placed, error } = row.draft;
  return (
    <>
      <Group gap="xs" wrap="nowrap" align="flex-start">
        <blockquote className="buyer-words" tabIndex={0}>
          {text}
        </blockquote>
        {row.needsCheck && row.order && (
          <Button variant="light" flex="none" rightSection={<Shortcut keys="F8" />} onClick={onAccept}>
            {t('paste.accept')}
          </Button>
        )}
        {!placed && <RemoveButton label={t('paste.removeBuyer')} onClick={onRemove} />}
      </Group>
      <ErrorNote error={error} />
      {row.problem && row.problem.code !== 'emptyBasket' && (
        <Warning flex="none">{errorText(row.problem)}</Warning>
      )}
      {placed ? <Placed orderId={placed.orderId} /> : children}
    </>
  );
}
