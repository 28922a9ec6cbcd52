import { Button, Menu, Text } from '@mantine/core';
import { PAPERS } from '@shared/host/preferences';
import { ORDER_STATUSES } from '@shared/orders/status';
import { Refusal } from '@shared/refusal';
import { IconChevronDown } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type OrderFilter, allMatching } from '../../../books/queries/orders';
import { Choice } from '../../../controls/Choice';
import { FormDialog } from '../../../controls/Dialog';
import { CheckField } from '../../../controls/Fields';
import { openDialog } from '../../../controls/dialogs';
import { warn } from '../../../controls/notify';
import { PrinterSelect } from '../../../controls/printing/PrinterSelect';
import { useSession } from '../../../controls/session';
import { useNotifyingAction } from '../../../controls/useAction';
import { usePreferences } from '../../../host/preferences';
import { CancelReasonField, type MoveTarget, needsReason } from '../moves';
import { startBulk } from './ProgressDialog';
import { moveJob, printJob } from './jobs';
import type { Target } from './run';

interface BulkDialogProps {
  orders: Target[];
  onStarted: () => void;
}

function BulkMoveDialog({ orders, to, onStarted }: BulkDialogProps & { to: MoveTarget }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [reason, setReason] = useState('');
  const title = `${t(`orders.moves.${to}`)}: ${t('bulk.orders', { count: orders.length })}`;
  const start = (): void => {
    if (to === 'cancelled' && reason.trim() === '') throw new Refusal('reasonRequired');
    startBulk(title, orders, moveJob(books, to, reason));
    onStarted();
  };
  return (
    <FormDialog
      title={title}
      submitLabel={t(`orders.moves.${to}`)}
      danger={needsReason(to)}
      isQuestion={!needsReason(to)}
      onSubmit={start}
    >
      <Text size="sm">
        {t(`orders.effects.${to}`)} {t('bulk.hint')}
      </Text>
      {needsReason(to) && <CancelReasonField value={reason} onChange={setReason} />}
    </FormDialog>
  );
}

function BulkPrintDialog({ orders, onStarted }: BulkDialogProps): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const { paper: usual, printer } = usePreferences();
  const [paper, setPaper] = useState(usual);
  const [issuesMissing, setIssuesMissing] = useState(false);
  const title = `${t('bulk.print')}: ${t('bulk.orders', { count: orders.length })}`;
  const start = (): void => {
    startBulk(title, orders, printJob(books, { paper, printer, issuesMissing }));
    onStarted();
  };
  return (
    <FormDialog title={title} submitLabel={t('documents.print')} isQuestion onSubmit={start}>
      <Choice
        label={t('documents.paper')}
        options={PAPERS}
        labelOf={(option) => t(`documents.papers.${option}`)}
        value={paper}
        onChange={setPaper}
      />
      <PrinterSelect />
      <CheckField label={t('bulk.issueMissing')} value={issuesMissing} onChange={setIssuesMissing} />
    </FormDialog>
  );
}

/** Acts on the ticked orders, or on every order that the filter matches when none is ticked. */
export function BulkBar({
  filter,
  selected,
  onDone,
}: {
  filter: OrderFilter;
  selected: Target[];
  onDone: () => void;
}): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const attempt = useNotifyingAction();
  const open = (render: (props: BulkDialogProps) => ReactElement) => (): void =>
    attempt(async () => {
      const orders = selected.length > 0 ? selected : await allMatching(books, shop, filter);
      if (orders.length === 0) warn(t('common.noMatch'));
      else openDialog(render({ orders, onStarted: onDone }));
    });
  return (
    <Menu position="bottom-end" shadow="md" returnFocus={false} transitionProps={{ duration: 0 }}>
      <Menu.Target>
        <Button
          size="xs"
          variant={selected.length > 0 ? undefined : 'default'}
          rightSection={<IconChevronDown size={15} />}
        >
          {selected.length > 0 ? t('bulk.withSelected', { count: selected.length }) : t('bulk.withAll')}
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item
          onClick={open((props) => (
            <BulkPrintDialog {...props} />
          ))}
        >
          {t('bulk.print')}
        </Menu.Item>
        <Menu.Divider />
        {ORDER_STATUSES.filter((to) => to !== 'pending' && to !== 'refunded').map((to) => (
          <Menu.Item
            key={to}
            onClick={open((props) => (
              <BulkMoveDialog {...props} to={to} />
            ))}
          >
            {t(`orders.moves.${to}`)}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
