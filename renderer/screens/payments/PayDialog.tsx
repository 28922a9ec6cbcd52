import { Button, Group, Stack, Text } from '@mantine/core';
import { spendable } from '@shared/customers/loyalty';
import { sumBy } from '@shared/money/money';
import { isGateway } from '@shared/online/connection';
import type { RestTerm } from '@shared/orders/place';
import { debtOf } from '@shared/orders/tallies';
import { type Tender, plainTender, settle } from '@shared/payments/tender';
import { Refusal, unlessRefused } from '@shared/refusal';
import type { Mode } from '@shared/shop/shop';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { GatewayChoice } from '../../books/commands/gateways';
import { readCustomer } from '../../books/queries/customers';
import { Dialog } from '../../controls/Dialog';
import { Form } from '../../controls/Fields';
import { Figure } from '../../controls/Figures';
import { RemoveButton, Warning } from '../../controls/Page';
import { useClose } from '../../controls/dialogs';
import { Shortcut, useShortcuts } from '../../controls/keys';
import { setPreferences } from '../../controls/preferences';
import { useFormats, useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useConnected } from '../../controls/useOutbox';
import { usePreferences } from '../../host/preferences';
import { EntryFields } from './EntryFields';
import { useArrivals } from './arrivals';
import { type PaymentOption, type Terms, blankEntry, restOf, withEntry } from './paying';

export interface Paying {
  tenders: Tender[];
  rest: RestTerm | null;
  gateway?: GatewayChoice;
}

interface PayDialogProps extends Terms {
  orderId: string;
  mode: Mode;
  customerId: string | null;
  /** Set when paying several due invoices at once, which cannot share a payment link or a transfer memo. */
  isForSeveral?: boolean;
  /** On an existing order: cash on delivery may be recorded as collected. */
  collectsCod?: boolean;
  /** The sale replaces goods that were on account, so it starts out on account too. */
  isOnAccount?: boolean;
  /** Given for a pasted order. Its buyer is not at the counter, so the rest is not taken as cash by default. */
  deposits?: Tender[];
  warnings?: readonly string[];
  onPay: (paying: Paying) => Promise<void>;
}

function PayForm({
  orderId,
  mode,
  customerId,
  collectsCod,
  isForSeveral,
  isOnAccount,
  deposits,
  warnings = [],
  onPay,

  ...terms
}: PayDialogProps): ReactElement {
  const { t } = useTranslation();
  const { money } = useFormats();
  const close = useClose();
  const isSale = terms.terms.length > 0;
  const hasCod = collectsCod || terms.terms.includes('cod');
  const gateways = useConnected(mode).filter(isGateway);
  const { books, shop } = useSession();
  const customer = useLiveQuery(
    async () => (customerId ? readCustomer(books.db, customerId, mode) : null),
    [books, customerId, mode],
  );
  const [taken, setTaken] = useState(deposits ?? []);
  const credit =
    spendable(customer?.counts ?? {}, shop.loyalty) -
    sumBy(taken, ({ method, amount }) => (method === 'store_credit' ? amount : 0));
  const options: PaymentOption[] = [
    'cash',
    'bank_transfer',
    'card',
    ...(hasCod ? (['cod'] as const) : []),
    ...(isSale ? (['later'] as const) : []),
    ...(gateways.length > 0 && !isForSeveral ? (['link'] as const) : []),
    ...(credit > 0 ? (['store_credit'] as const) : []),
  ];
  const mayGoOnAccount = terms.terms.includes('account') && !deposits;
  const [entry, setEntry] = useState(
    isOnAccount
      ? { ...blankEntry('later'), onAccount: true }
      : blankEntry(terms.terms.includes('cod') ? 'cod' : deposits ? 'later' : 'cash'),
  );
  const action = useAction();
  const form = useRef<HTMLFormElement>(null);

  useEffect(
    () => form.current?.querySelector<HTMLElement>('[data-autofocus]')?.focus(),
    [entry.option, taken],
  );

  const due = Math.max(0, terms.due);
  const remaining = unlessRefused(() => settle(due, taken, terms.cashStep))?.remaining ?? due;
  // An unverified transfer does not count as paid, so the courier still collects its amount.
  const unseen = sumBy(taken, ({ amount, unverified }) => (unverified ? amount : 0));
  const choose = (option: PaymentOption): void =>
    setEntry({
      ...blankEntry(option),
      onAccount: mayGoOnAccount && usePreferences.getState().laterIsOnAccount,
      amount: option === 'store_credit' ? Math.min(credit, remaining) : null,
    });
  useShortcuts(Object.fromEntries(options.map((option, index) => [`F${index + 1}`, () => choose(option)])));
  const outcome = unlessRefused(() => withEntry(taken, entry, terms).settlement);
  const rest = restOf(entry, terms);
  const isPart = isSale && rest === null && outcome !== null && outcome.remaining > 0;
  const change = (outcome?.change ?? 0) + Math.max(0, -terms.due);

  const debt = debtOf(customer?.counts ?? {}) + remaining;
  const isOverLimit = rest === 'account' && debt > (customer?.creditLimit ?? Infinity);
  const finish = rest === null ? (isSale ? 'pay.complete' : 'pay.record') : 'pay.placeOrder';

  const submit = async (): Promise<void> => {
    const { tenders, settlement } = withEntry(taken, entry, terms);
    const provider = entry.option === 'link' ? (entry.provider ?? gateways[0]) : undefined;
    const gateway = provider && { provider, savesCard: entry.savesCard && provider === 'stripe' };
    if (entry.option === 'later' && mayGoOnAccount && !isOnAccount)
      setPreferences({ laterIsOnAccount: entry.onAccount });
    if (!isPart) return onPay({ tenders, rest, gateway }).then(close);
    if (settlement.remaining === remaining) throw new Refusal('paymentShort', { amount: remaining });
    setTaken(tenders);
    setEntry(
      blankEntry(
        terms.terms.includes('cod') ? 'cod' : entry.option === 'store_credit' ? 'cash' : entry.option,
      ),
    );
  };

  useArrivals(orderId, mode, (transfer) => {
    // On an existing order the transfer is already booked. A sale that is being rung up adds it as a tender.
    if (!isSale) return close();
    const tenders = [
      ...taken,
      { ...plainTender('bank_transfer', transfer.amount), reference: transfer.bankReference },
    ];
    if (transfer.amount < remaining) setTaken(tenders);
    else action.run(() => onPay({ tenders, rest: null }).then(close));
  });

  return (
    <Form ref={form} data-takes-scans onSubmit={() => action.run(submit)}>
      <Stack gap="sm">
        <Group justify="space-between" align="baseline">
          <Text c="dimmed">{t(taken.length > 0 ? 'pay.remaining' : 'pay.due')}</Text>
          <Text fz={34} fw={700} lh={1} className="amount">
            {money(remaining)}
          </Text>
        </Group>
        {warnings.length > 0 && <Warning>{warnings.join(' ')}</Warning>}
        {taken.map((tender, index) => (
          <Group key={JSON.stringify(taken.slice(0, index + 1))} gap={4} grow preventGrowOverflow={false}>
            <Figure label={t(`methods.${tender.method}`)} amount={tender.amount} />
            <div style={{ flexGrow: 0 }}>
              <RemoveButton
                label={t('common.remove')}
                onClick={() => setTaken(taken.filter((other) => other !== tender))}
              />
            </div>
          </Group>
        ))}
        <Group gap={6} grow>
          {options.map((option, index) => (
            <Button
              key={option}
              h={54}
              px={4}
              variant={option === entry.option ? 'light' : 'default'}
              aria-pressed={option === entry.option}
              onClick={() => choose(option)}
            >
              <Stack gap={4} align="center">
                {t(`pay.ways.${option}`)}
                <Shortcut keys={`F${index + 1}`} />
              </Stack>
            </Button>
          ))}
        </Group>
        <EntryFields
          orderId={isForSeveral ? null : orderId}
          mode={mode}
          entry={entry}
          terms={terms}
          remaining={rest === 'cod' ? Math.min(due, remaining + unseen) : remaining}
          gateways={gateways}
          hasCustomer={customerId !== null}
          credit={credit}
          onChange={(changes) => setEntry({ ...entry, ...changes })}
        />
        {rest === 'cod' && unseen > 0 && (
          <Warning>{t('pay.unseenDeposit', { amount: money(unseen) })}</Warning>
        )}
        {isOverLimit && (
          <Warning>
            {t('debts.overLimit', { debt: money(debt), limit: money(customer?.creditLimit ?? 0) })}
          </Warning>
        )}
        {outcome && outcome.rounding !== 0 && (
          <Figure label={t('totals.rounding')} amount={outcome.rounding} />
        )}
        {outcome && rest === null && outcome.remaining > 0 && (
          <Figure strong label={t('pay.stillToPay')} amount={outcome.remaining} />
        )}
        {change > 0 && (
          <Group justify="space-between" align="baseline" role="status">
            <Text fw={600}>{t('pay.change')}</Text>
            <Text fz={26} fw={700} c="var(--mantine-primary-color-light-color)" className="amount">
              {money(change)}
            </Text>
          </Group>
        )}
        <ErrorNote error={action.error} />
        <Button type="submit" size="lg" data-autofocus rightSection={<Shortcut keys="Enter" />}>
          {t(entry.option === 'link' ? 'links.make' : isPart ? 'pay.addPart' : finish)}
        </Button>
      </Stack>
    </Form>
  );
}

/** Enter takes the amount shown. Less than what is due starts a split, whose rest can be paid any other way. */
export function PayDialog(props: PayDialogProps): ReactElement {
  const { t } = useTranslation();
  return (
    <Dialog title={t('pay.title')} size={680}>
      <PayForm {...props} />
    </Dialog>
  );
}
