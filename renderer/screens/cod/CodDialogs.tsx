import { Checkbox, Radio, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import type { CodQuestion, Doubt } from '@shared/cod/statement';
import { type Minor, sumBy } from '@shared/money/money';
import { type Shipment, codDue, codHeld } from '@shared/shipping/shipment';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { collectCod, decideQuestion, remitCod } from '../../books/commands/cod';
import { FormDialog } from '../../controls/Dialog';
import { AmountField } from '../../controls/NumberFields';
import { useSession } from '../../controls/session';
import { startBulk } from '../orders/bulk/ProgressDialog';

interface CaptureDialogProps {
  shipments: readonly Shipment[];
  state: 'due' | 'held';
  isDriver: boolean;
  onClose: () => void;
}

/**
 * Marks cash on delivery as collected, or collected cash as remitted. For a single parcel, a smaller amount can be
 * entered.
 */
export function CaptureDialog({ shipments, state, isDriver, onClose }: CaptureDialogProps): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [amount, setAmount] = useState<Minor | null>(null);
  const [fee, setFee] = useState<Minor | null>(null);
  const [inCash, setInCash] = useState(isDriver);
  const [customerOwesRest, setCustomerOwesRest] = useState(false);
  const only = shipments.length === 1 ? shipments[0] : undefined;
  const whole = sumBy(shipments, state === 'due' ? codDue : codHeld);
  const rest = amount === null ? 0 : whole - amount - (fee ?? 0);
  const title = `${t(`cod.capture.${state}`)}: ${only?.orderNumber ?? t('bulk.orders', { count: shipments.length })}`;
  const each = ({ id: orderId }: { id: string }): Promise<unknown> =>
    state === 'due'
      ? books.run(collectCod, { orderId, amount })
      : books.run(remitCod, {
          orderId,
          received: amount,
          fee: fee ?? 0,
          inCash,
          customerOwesRest: customerOwesRest && rest > 0,
        });
  const targets = shipments.map(({ orderId, orderNumber }) => ({ id: orderId, number: orderNumber }));
  return (
    <FormDialog
      title={title}
      isQuestion
      onSubmit={() => (only ? each({ id: only.orderId }) : startBulk(title, targets, { each }))}
      onClose={onClose}
    >
      <Text size="sm">{t(`cod.captureText.${state}`, { amount: formats.money(whole) })}</Text>
      <SimpleGrid cols={2} spacing="sm">
        {only && (
          <AmountField
            data-autofocus
            label={t('fields.amount')}
            placeholder={formats.amount(whole - (fee || 0))}
            value={amount}
            onChange={setAmount}
          />
        )}
        {state === 'held' && (
          <AmountField label={t('cod.feeEach')} placeholder="0" value={fee} onChange={setFee} />
        )}
      </SimpleGrid>
      {state === 'held' && rest > 0 && (
        <Checkbox
          label={t('cod.customerOwesRest', { amount: formats.money(rest) })}
          checked={customerOwesRest}
          onChange={(event) => setCustomerOwesRest(event.target.checked)}
        />
      )}
      {state === 'held' && (
        <Checkbox
          label={t('cod.inCash')}
          checked={inCash}
          onChange={(event) => setInCash(event.target.checked)}
        />
      )}
    </FormDialog>
  );
}

type Decision = 'accept' | 'carrierOwes' | 'ignore';

function decisionsFor(doubt: Doubt): Decision[] {
  return doubt === 'short' ? ['accept', 'carrierOwes', 'ignore'] : ['accept', 'ignore'];
}

export function QuestionDialog({
  question,
  onClose,
}: {
  question: CodQuestion;
  onClose: () => void;
}): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [decision, setDecision] = useState<Decision | null>(null);
  const [code, setCode] = useState('');
  const { doubt, fileName, row } = question;
  const figures = {
    fileName,
    row,
    collected: formats.money(question.collected),
    fee: formats.money(question.fee),
    expected: formats.money(question.expected),
  };
  return (
    <FormDialog
      title={t(`cod.doubts.${doubt}`)}
      size={560}
      disabled={!decision}
      onSubmit={(once) =>
        decision && books.run(decideQuestion, { questionId: question.id, decision, code }, once)
      }
      onClose={onClose}
    >
      <Text size="sm">{t('cod.questionText', figures)}</Text>
      <Stack gap="xs">
        {decisionsFor(doubt).map((option) => (
          <Radio
            key={option}
            name="decision"
            label={t(`cod.decisions.${option}`)}
            checked={option === decision}
            onChange={() => setDecision(option)}
          />
        ))}
      </Stack>
      {doubt === 'unknown' && decision === 'accept' && (
        <TextInput
          label={t('cod.belongsTo')}
          value={code}
          onChange={(event) => setCode(event.target.value)}
        />
      )}
    </FormDialog>
  );
}
