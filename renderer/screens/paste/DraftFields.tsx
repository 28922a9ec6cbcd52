import { Alert, Button, Group, SimpleGrid, Stack, Text, TextInput, Textarea } from '@mantine/core';
import { type Product, sellableVariants, variantTitle } from '@shared/catalogue/product';
import type { ChatLine } from '@shared/chat/lines';
import type { ChatField } from '@shared/chat/parse';
import { parsePhone } from '@shared/customers/phone';
import { found } from '@shared/refusal';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { readBuyer } from '../../books/queries/chat';
import { itemsOf } from '../../books/queries/orderFile';
import { AddressFields } from '../../controls/AddressFields';
import { Badge } from '../../controls/Badge';
import { PickOne } from '../../controls/Choice';
import { Detail } from '../../controls/Figures';
import { NumberField } from '../../controls/NumberFields';
import { RemoveButton } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { useSearchQuery } from '../../controls/useSearchQuery';
import type { Draft } from './draft';

function BuyerRecord({ typed, lines }: { typed: string; lines: Draft['lines'] }): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const phone = parsePhone(typed, shop.country);
  const buyer = useSearchQuery(async () => {
    if (!phone) return null;
    const { customer, recent } = await readBuyer(books, shop, phone, new Date().toISOString());
    return {
      customer,
      recent: await Promise.all(
        recent.map(async (order) => ({
          order,
          items: await itemsOf(books.db, order.id),
        })),
      ),
    };
  }, [books, shop, phone]);
  if (!buyer) return null;

  const { delivered = 0, returned = 0 } = buyer.customer?.counts ?? {};
  const twins = buyer.recent.filter(
    ({ items }) =>
      lines.length === 0 || items.some((item) => lines.some(({ productId }) => productId === item.productId)),
  );
  return (
    <>
      <Group gap={6} role="status">
        {buyer.customer ? (
          <Text size="sm" fw={550}>
            {buyer.customer.name}
          </Text>
        ) : (
          <Badge color="gray">{t('paste.newBuyer')}</Badge>
        )}
        {buyer.customer && (
          <Badge>
            {t('customers.delivered')}: {delivered}
          </Badge>
        )}
        {buyer.customer && (
          <Badge color={returned > 0 ? 'red' : 'gray'}>
            {t('customers.returned')}: {returned}
          </Badge>
        )}
      </Group>
      {twins.slice(0, 2).map(({ order }) => (
        <Alert key={order.id} color="orange" p="xs">
          {t('paste.duplicate', {
            number: order.number,
            time: formats.dateTime(order.createdAt),
            total: formats.money(order.totals.total),
          })}
        </Alert>
      ))}
    </>
  );
}

function DraftLine({
  line,
  product,
  onChange,
}: {
  line: ChatLine;
  product: Product;
  onChange: (line: ChatLine | null) => void;
}): ReactElement {
  const { t } = useTranslation();
  const variants = sellableVariants(product);
  const doubt = line.unsure && t('paste.check');
  return (
    <Group gap="xs" wrap="nowrap" align="flex-start">
      <NumberField
        w={70}
        aria-label={t('fields.quantity')}
        error={Boolean(doubt)}
        value={line.quantity}
        onChange={(quantity) => onChange({ ...line, quantity: quantity ?? '?', unsure: false })}
      />
      <div style={{ flex: 1 }}>
        <Text size="sm" fw={550}>
          {product.name}
        </Text>
        <Detail>
          “{line.text}”{' '}
          {doubt && (
            <Text span inherit c="var(--mantine-color-error)">
              {doubt}
            </Text>
          )}
        </Detail>
      </div>
      {variants.length > 1 && (
        <PickOne
          w={170}
          aria-label={t('fields.variants')}
          none={t('paste.choose')}
          error={line.variantId === null}
          options={variants.map((variant) => ({ value: variant.id, label: variantTitle(variant) }))}
          value={line.variantId}
          onChange={(variantId) => onChange({ ...line, variantId, unsure: false })}
        />
      )}
      <RemoveButton label={t('common.remove')} onClick={() => onChange(null)} />
    </Group>
  );
}

export function DraftFields({
  draft,
  onChange,
}: {
  draft: Draft;
  onChange: (draft: Draft) => void;
}): ReactElement {
  const { t } = useTranslation();
  const { address, lines, wardChoices } = draft;
  const values = (of: Draft): Record<ChatField, unknown> => ({
    ...of.address,
    name: of.name,
    phone: of.phone,
    lines: of.lines,
  });
  const set = (changes: Partial<Draft>): void => {
    const next = { ...draft, ...changes };
    onChange({
      ...next,
      unsure: draft.unsure.filter((field) => values(next)[field] === values(draft)[field]),
    });
  };
  const doubt = (field: ChatField): string | undefined =>
    draft.unsure.includes(field)
      ? t(
          field === 'ward' && wardChoices.length > 1
            ? 'paste.choose'
            : values(draft)[field] === ''
              ? 'paste.notFound'
              : 'paste.check',
        )
      : undefined;

  return (
    <Stack gap="xs" flex={1} miw={0}>
      <SimpleGrid cols={2} spacing="xs">
        <TextInput
          label={t('fields.name')}
          error={doubt('name')}
          value={draft.name}
          onChange={(event) => set({ name: event.target.value })}
        />
        <TextInput
          label={t('fields.phone')}
          error={doubt('phone')}
          value={draft.phone}
          onChange={(event) => set({ phone: event.target.value })}
        />
      </SimpleGrid>
      <BuyerRecord typed={draft.phone} lines={lines} />
      <AddressFields
        value={address}
        doubts={{ street: doubt('street'), ward: doubt('ward'), province: doubt('province') }}
        onChange={(next) => set({ address: next })}
      />
      {wardChoices.length > 0 && address.ward === '' && (
        <Group gap={6}>
          <Text size="sm">{t('paste.whichWard')}</Text>
          {wardChoices.slice(0, 8).map(({ name, province }) => (
            <Button
              key={name + province}
              size="compact-sm"
              variant="light"
              onClick={() => set({ address: { ...address, ward: name, province } })}
            >
              {province === address.province ? name : `${name}, ${province}`}
            </Button>
          ))}
        </Group>
      )}
      <Text size="sm" fw={600}>
        {t('fields.lines')}
      </Text>
      {lines.map((line, index) => (
        <DraftLine
          key={`${line.productId} ${index}`}
          line={line}
          product={found(draft.products.find(({ id }) => id === line.productId))}
          onChange={(next) =>
            set({ lines: lines.flatMap((other) => (other === line ? (next ?? []) : other)) })
          }
        />
      ))}
      {doubt('lines') && !lines.some(({ unsure }) => unsure) && (
        <Text size="xs" c="var(--mantine-color-error)">
          {t(lines.length === 0 ? 'paste.noGoods' : 'paste.moreGoods')}
        </Text>
      )}
      <Textarea
        rows={2}
        label={t('fields.customerNote')}
        value={draft.note}
        onChange={(event) => set({ note: event.target.value })}
      />
    </Stack>
  );
}
