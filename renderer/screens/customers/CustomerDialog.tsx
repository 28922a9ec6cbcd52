import { Fieldset, Group, SimpleGrid, TextInput, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import { blankAddress } from '@shared/addresses/address';
import type { Customer } from '@shared/customers/customer';
import { formatPhone } from '@shared/customers/phone';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { saveCustomer } from '../../books/commands/customers';
import { newId } from '../../books/db/ids';
import { AddressFields } from '../../controls/AddressFields';
import { FormDialog } from '../../controls/Dialog';
import { AddButton, RemoveButton } from '../../controls/Page';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';

interface CustomerDialogProps {
  customer: Partial<Customer>;
  onSaved?: (customerId: string) => void;
  onClose: () => void;
}

function CustomerDialog({ customer, onSaved, onClose }: CustomerDialogProps): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const form = useForm({
    initialValues: {
      id: newId(),
      name: '',
      email: '',
      taxCode: '',
      note: '',
      ...customer,
      phones: (customer.phones ?? []).map((phone) => formatPhone(phone, shop.country)).join(', '),
      addresses: (customer.addresses?.length ? customer.addresses : [blankAddress(shop.country)]).map(
        (address) => ({ key: newId(), address }),
      ),
    },
  });
  const { values } = form;
  const save = async (once: { id: string }): Promise<void> => {
    const phones = values.phones.split(/[,;/]/).filter((phone) => phone.trim() !== '');
    const addresses = values.addresses
      .map(({ address }) => address)
      .filter(({ street, ward, province }) => (street + ward + province).trim() !== '');
    await books.run(saveCustomer, { ...values, phones, addresses }, once);
    onSaved?.(values.id);
  };
  return (
    <FormDialog
      title={t(customer.id ? 'customers.edit' : 'customers.add')}
      size={660}
      onSubmit={save}
      onClose={onClose}
    >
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
    </FormDialog>
  );
}

export function showCustomerDialog(
  customer: Partial<Customer>,
  onSaved?: (customerId: string) => void,
): void {
  openDialog((close) => <CustomerDialog customer={customer} onSaved={onSaved} onClose={close} />);
}
