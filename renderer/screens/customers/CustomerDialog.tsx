import { Autocomplete, Fieldset, Group, SimpleGrid, TextInput, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import { blankAddress } from '@shared/addresses/address';
import type { Customer } from '@shared/customers/customer';
import { formatPhone } from '@shared/customers/phone';
import { type Minor } from '@shared/money/money';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { saveCustomer } from '../../books/commands/customers';
import { newId } from '../../books/db/ids';
import { AddressFields } from '../../controls/AddressFields';
import { FormDialog } from '../../controls/Dialog';
import { AmountField } from '../../controls/NumberFields';
import { AddButton, RemoveButton } from '../../controls/Page';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useAll } from '../../controls/useQuery';

type Draft = Partial<Customer> & { openingDebt?: Minor };

interface CustomerDialogProps {
  customer: Draft;
  onSaved?: (customerId: string) => void;
}

function CustomerDialog({ customer, onSaved }: CustomerDialogProps): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const form = useForm({
    initialValues: {
      id: newId(),
      name: '',
      email: '',
      taxCode: '',
      note: '',
      group: '',
      creditLimit: null as Minor | null,
      openingDebt: 0,
      ...customer,
      phones: (customer.phones ?? []).map((phone) => formatPhone(phone, shop.country)).join(', '),
      addresses: (customer.addresses?.length ? customer.addresses : [blankAddress(shop.country)]).map(
        (address) => ({ key: newId(), address }),
      ),
    },
  });
  const { values } = form;
  const lists = useAll('priceLists') ?? [];
  const groups = [...new Set(lists.map(({ group }) => group).filter(Boolean))];
  const save = async (once: { id: string }): Promise<void> => {
    const phones = values.phones.split(/[,;/]/).filter((phone) => phone.trim() !== '');
    const addresses = values.addresses
      .map(({ address }) => address)
      .filter(({ street, ward, province }) => (street + ward + province).trim() !== '');
    const openingDebt = values.openingDebt === (customer.openingDebt ?? 0) ? null : values.openingDebt;
    await books.run(saveCustomer, { ...values, phones, addresses, openingDebt }, once);
    onSaved?.(values.id);
  };
  return (
    <FormDialog title={t(customer.id ? 'customers.edit' : 'customers.add')} size={660} onSubmit={save}>
      <SimpleGrid cols={2} spacing="sm">
        <TextInput data-autofocus label={t('fields.name')} {...form.getInputProps('name')} />
        <TextInput
          label={t('fields.phones')}
          placeholder={t('customers.phonesHint')}
          {...form.getInputProps('phones')}
        />
        <TextInput label={t('fields.email')} {...form.getInputProps('email')} />
        <TextInput label={t('fields.taxCode')} {...form.getInputProps('taxCode')} />
      </SimpleGrid>
      {values.addresses.map(({ key, address }, index) => (
        <Fieldset
          key={key}
          p="xs"
          legend={
            index === 0 ? t('customers.mainAddress') : t('customers.otherAddress', { number: index + 1 })
          }
        >
          <Group wrap="nowrap" align="flex-start" gap={4}>
            <AddressFields
              value={address}
              onChange={(next) => form.replaceListItem('addresses', index, { key, address: next })}
            />
            <RemoveButton
              label={t('common.remove')}
              onClick={() => form.removeListItem('addresses', index)}
            />
          </Group>
        </Fieldset>
      ))}
      <AddButton
        minor
        label={t('customers.addAddress')}
        onClick={() =>
          form.insertListItem('addresses', { key: newId(), address: blankAddress(shop.country) })
        }
      />
      <Textarea label={t('fields.note')} rows={2} {...form.getInputProps('note')} />
      <details
        open={
          Boolean(customer.group || customer.openingDebt) ||
          (customer.creditLimit ?? null) !== null ||
          groups.length > 0
        }
      >
        <summary>{t('debts.terms')}</summary>
        <SimpleGrid cols={3} spacing="sm" mt="xs">
          <Autocomplete label={t('fields.group')} data={groups} {...form.getInputProps('group')} />
          <AmountField
            label={t('fields.creditLimit')}
            placeholder={t('common.none')}
            value={values.creditLimit}
            onChange={(limit) => form.setFieldValue('creditLimit', limit)}
          />
          <AmountField
            label={t('fields.openingDebt')}
            value={values.openingDebt === 0 ? null : values.openingDebt}
            onChange={(debt) => form.setFieldValue('openingDebt', debt ?? 0)}
          />
        </SimpleGrid>
      </details>
    </FormDialog>
  );
}

export function showCustomerDialog(customer: Draft, onSaved?: (customerId: string) => void): void {
  openDialog(<CustomerDialog customer={customer} onSaved={onSaved} />);
}
