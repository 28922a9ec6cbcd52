import { Group } from '@mantine/core';
import { type EInvoice, isLate, isReplaced } from '@shared/eInvoices/eInvoice';
import type { EInvoiceFiles } from '@shared/eInvoices/request';
import { found } from '@shared/refusal';
import { drawerOf } from '@shared/shop/shop';
import { shopDay } from '@shared/time/days';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { retryEInvoice } from '../../books/commands/eInvoices';
import { eInvoicesOf } from '../../books/queries/eInvoices';
import { Badge } from '../../controls/Badge';
import { Detail } from '../../controls/Figures';
import { showDocument } from '../../controls/printing/showDocument';
import { useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { useOutbox } from '../../controls/useOutbox';
import { useQuery, useRow } from '../../controls/useQuery';
import { useToday } from '../../controls/useToday';
import { fromBase64 } from '../../host/base64';
import { saveFile } from '../../host/files';
import { onlineFor } from '../../host/online';
import { failureText } from '../../language/errors';
import { seriesOf } from '../../outbox/eInvoices';
import { showBuyerDialog, showMailDialog } from './dialogs';

const COLORS = {
  waiting: 'gray',
  numbering: 'blue',
  issued: 'jade',
  refused: 'red',
  late: 'yellow',
  replaced: 'gray',
};
const CURES = [
  ['series', /SERIAL|TEMPLATE|SERIES/i],
  ['buyer', /BUYER/i],
  ['rate', /VAT_/i],
] as const;

/** Why an e-invoice is not issued yet, and what to do about it. */
function useCause(invoice: EInvoice): string {
  const { t } = useTranslation();
  const { shop, till, formats } = useSession();
  const { connections, lastFailures } = useOutbox();
  const { state, failure, correctsId, mode, drawer, issuedAt, day, sent } = invoice;
  const corrected = useRow('eInvoices', state === 'waiting' ? correctsId : null);
  if (state === 'issued') {
    const issuedOn = shopDay(found(issuedAt), shop.timeZone);
    const { printedCode, lookupCode } = invoice;
    return [
      issuedOn > day && t('eInvoices.causes.datedLater', { date: formats.day(issuedOn) }),
      printedCode && t('eInvoices.causes.newCode', { printedCode, lookupCode }),
    ]
      .filter(Boolean)
      .join(' ');
  }
  if (state === 'numbering') return t('eInvoices.causes.numbering');
  if (failure)
    return `${t(`eInvoices.cures.${CURES.find(([, code]) => code.test(failure.detail))?.[0] ?? 'other'}`)} (${failure.detail})`;
  if (!seriesOf(invoice, shop)) return t('eInvoices.causes.noSeries');
  if (corrected && corrected.state !== 'issued') return t('eInvoices.causes.afterOriginal');
  if (drawer !== drawerOf(till) && invoice.till !== till.id) return t('eInvoices.causes.otherTill');
  if (!connections.some((other) => other.provider === 'viettel' && other.mode === mode))
    return t('eInvoices.causes.notConnected');
  const trouble = Object.values(lastFailures).find(({ provider }) => provider === 'viettel');
  return [trouble && failureText(trouble), sent && t('eInvoices.causes.checking')].filter(Boolean).join(' ');
}

function useIsReplaced(invoice: EInvoice): boolean {
  const { orderId } = invoice;
  return isReplaced(invoice, useQuery(eInvoicesOf, orderId) ?? []);
}

export function EInvoiceStatus({ invoice }: { invoice: EInvoice }): ReactElement {
  const { t } = useTranslation();
  const today = useToday();
  const state = useIsReplaced(invoice) ? 'replaced' : isLate(invoice, today) ? 'late' : invoice.state;
  const cause = useCause(invoice);
  return (
    <div style={{ whiteSpace: 'normal' }}>
      <Badge color={COLORS[state]}>{t(`eInvoices.states.${state}`)}</Badge>
      {cause && <Detail>{cause}</Detail>}
    </div>
  );
}

export function EInvoiceActions({ invoice }: { invoice: EInvoice }): ReactElement | null {
  const { t } = useTranslation();
  const { books } = useSession();
  const { id, state, mode, number, sent, orderId, kind } = invoice;
  const wasReplaced = useIsReplaced(invoice);
  const files = (): Promise<EInvoiceFiles> =>
    onlineFor(books, mode)('readEInvoiceFiles', {
      template: found(sent).series.template,
      number,
      onlyKeep: false,
    });
  const showPdf = async (): Promise<void> => {
    const pdf = fromBase64((await files()).pdf);
    showDocument({
      title: number,
      fileName: `${number}.pdf`,
      papers: ['A4'],
      render: () => Promise.resolve(pdf),
    });
  };
  const actions: [string, () => unknown][] =
    state === 'issued'
      ? [
          ['PDF', showPdf],
          ['XML', async () => saveFile(`${number}.xml`, new Blob([fromBase64((await files()).xml)]))],
          ...(wasReplaced
            ? []
            : [[t('eInvoices.mail'), () => showMailDialog(books, invoice)] as [string, () => unknown]]),
        ]
      : [
          ...(kind === 'adjustment'
            ? []
            : [[t('eInvoices.buyer'), () => showBuyerDialog(books, orderId)] as [string, () => unknown]]),
          [t('common.tryAgain'), () => books.run(retryEInvoice, { id })],
        ];
  if (state !== 'issued' && state !== 'refused') return null;
  return (
    <Group gap={4} wrap="nowrap">
      {actions.map(([label, action]) => (
        <ActionButton key={label} size="compact-xs" action={action}>
          {label}
        </ActionButton>
      ))}
    </Group>
  );
}
