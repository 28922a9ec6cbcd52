import { Button, Radio, Stack, Text } from '@mantine/core';
import { type Decision, decisionsFor } from '@shared/cod/decisions';
import { onlyGoodsWorth } from '@shared/cod/partReturn';
import { type CodQuestion, netOf } from '@shared/cod/statement';
import type { OrderFile } from '@shared/orders/order';
import { packedItems } from '@shared/shipping/shipment';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { decideQuestion } from '../../books/commands/statements';
import { readOrderFile } from '../../books/queries/orderFile';
import { Badge } from '../../controls/Badge';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { RowsTable } from '../../controls/ListTable';
import { Section } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { openDialog } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { runWithProgress } from '../orders/bulk/ProgressDialog';
import { PiecesTable } from '../shipping/PiecesTable';

interface QuestionProps {
  question: CodQuestion;
  file: OrderFile | null;
}

function QuestionDialog({ question, file }: QuestionProps): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const { doubt, fileName, row, collected, compensation = 0, fee, expected, statedNet } = question;
  const [decision, setDecision] = useState<Decision | null>(doubt === 'partial' ? 'partial' : null);
  const [code, setCode] = useState('');
  const [lines, setLines] = useState(() => onlyGoodsWorth(file?.items ?? [], expected - collected) ?? []);
  const { money } = formats;
  const figures = {
    fileName,
    row,
    collected: money(collected + compensation),
    fee: money(fee),
    expected: money(expected),
    stated: money(statedNet ?? 0),
    net: money(doubt === 'total' ? (statedNet ?? 0) + fee : netOf(question)),
  };
  const kind = doubt === 'total' || doubt === 'doesNotAddUp' || doubt === 'noParcel' ? doubt : 'other';
  const labelOf = (option: Decision): string =>
    doubt === 'doesNotAddUp' && (option === 'accept' || option === 'carrierOwes')
      ? t(`cod.netDecisions.${option}`)
      : t(option === 'accept' && !file ? 'cod.belongsToParcel' : `cod.decisions.${option}`);
  const decide = async (chosen: Decision, once: { id: string }): Promise<void> => {
    const { isOpen } = await books.run(
      decideQuestion,
      { questionId: question.id, decision: chosen, code, lines },
      once,
    );
    if (isOpen) notify(t('cod.stillWaits'));
  };
  return (
    <FormDialog
      title={[t(`cod.doubts.${doubt}`), question.orderNumber].filter(Boolean).join(': ')}
      size={600}
      disabled={!decision}
      onSubmit={(once) => decision && decide(decision, once)}
    >
      <Text size="sm">{t(`cod.questionTexts.${kind}`, figures)}</Text>
      <Stack gap="xs">
        {decisionsFor(question, file).map((option) => (
          <Radio
            key={option}
            name="decision"
            label={labelOf(option)}
            checked={option === decision}
            onChange={() => setDecision(option)}
          />
        ))}
      </Stack>
      {!file && decision === 'accept' && (
        <TextField label={t('cod.belongsTo')} value={code} onChange={setCode} />
      )}
      {file && decision === 'partial' && (
        <PiecesTable
          goods={packedItems(file.items)}
          counts={[{ heading: t('refunds.comingBack'), value: lines, onChange: setLines }]}
        />
      )}
    </FormDialog>
  );
}

/** The rows of carriers' statements that need a decision from staff. */
export function Questions({ questions }: { questions: readonly CodQuestion[] }): ReactElement | null {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const attempt = useNotifyingAction();
  if (questions.length === 0) return null;
  const open = async (question: CodQuestion): Promise<void> => {
    const file = question.orderId ? await readOrderFile(books.db, question.orderId) : null;
    openDialog(<QuestionDialog question={question} file={file} />);
  };
  // Statements that overlap repeat many rows at once.
  const repeated = questions
    .filter(({ doubt }) => doubt === 'repeated')
    .map(({ id, orderNumber }) => ({ id, number: orderNumber }));
  const title = t('cod.ignoreRepeated', { total: repeated.length });
  const ignoreRepeated = (): void =>
    ask({
      title,
      text: t('cod.ignoreRepeatedText'),
      yes: title,
      onYes: () =>
        runWithProgress(title, repeated, {
          each: ({ id }) => books.run(decideQuestion, { questionId: id, decision: 'ignore' }),
        }),
    });
  return (
    <Section
      title={t('cod.toDecide')}
      action={
        repeated.length > 1 && (
          <Button size="xs" variant="default" onClick={ignoreRepeated}>
            {title}
          </Button>
        )
      }
    >
      <div style={{ maxHeight: 260, overflow: 'auto' }}>
        <RowsTable
          rows={questions}
          onOpen={(question) => attempt(() => open(question))}
          columns={[
            {
              heading: t('orders.columns.status'),
              cell: ({ doubt }) => <Badge color="orange">{t(`cod.doubts.${doubt}`)}</Badge>,
            },
            { heading: t('fields.trackingNumber'), cell: ({ tracking }) => tracking },
            { heading: t('common.order'), cell: ({ orderNumber, order }) => orderNumber || order },
            { heading: t('cod.expected'), isAmount: true, cell: ({ expected }) => formats.money(expected) },
            {
              heading: t('cod.columns.collected'),
              isAmount: true,
              cell: ({ collected, compensation = 0 }) => formats.money(collected + compensation),
            },
            { heading: t('fields.fee'), isAmount: true, cell: ({ fee }) => formats.money(fee) },
          ]}
        />
      </div>
    </Section>
  );
}
