import { SimpleGrid, Stack } from '@mantine/core';
import { Refusal } from '@shared/refusal';
import { DISCOUNT_LIMIT, IDLE_MINUTES, ROLES, type Role, type StaffMember } from '@shared/staff/staff';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { saveStaff } from '../../books/commands/staff';
import { newId } from '../../books/db/ids';
import { hashPin, newRecoveryCode } from '../../books/pins';
import { Badge } from '../../controls/Badge';
import { Choice } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { CheckField, PinField, TextField } from '../../controls/Fields';
import { Detail } from '../../controls/Figures';
import { RowsTable } from '../../controls/ListTable';
import { CountField, NumberField } from '../../controls/NumberFields';
import { AddButton, Section } from '../../controls/Page';
import { useDraft } from '../../controls/bind';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useAll } from '../../controls/useQuery';
import { showRecoveryCode } from '../staff/LockScreen';
import { signIn } from '../staff/signedIn';
import { SettingsForm } from './ShopSettings';

function StaffDialog({ member }: { member: StaffMember | null }): ReactElement {
  const { t } = useTranslation();
  const { books, staff } = useSession();
  const isFirst = staff.length === 0;
  const [draft, bind] = useDraft(() => ({
    id: newId(),
    name: '',
    role: (isFirst ? 'owner' : 'cashier') as Role,
    isActive: true,
    ...member,
  }));
  const [pins, bindPin] = useDraft({ pin: '', again: '' });

  const save = async (once: { id: string }): Promise<void> => {
    if (pins.pin !== pins.again) throw new Refusal('wrongPin', { context: 'differs' });
    const pin = member && pins.pin === '' ? member.pin : await hashPin(pins.pin);
    const fresh = draft.role === 'owner' && !member?.recovery ? await newRecoveryCode() : null;
    await books.run(
      saveStaff,
      { ...draft, pin, recovery: draft.role === 'owner' ? (fresh?.recovery ?? member?.recovery) : null },
      once,
    );
    if (isFirst) signIn(books, draft);
    if (fresh) showRecoveryCode(fresh.code);
  };

  return (
    <FormDialog title={member?.name ?? t(isFirst ? 'staff.addOwner' : 'staff.add')} onSubmit={save}>
      <TextField data-autofocus label={t('fields.name')} {...bind('name')} />
      {!isFirst && (
        <Choice
          label={t('staff.role')}
          options={ROLES}
          labelOf={(role) => t(`staff.roles.${role}`)}
          {...bind('role')}
        />
      )}
      <Detail>{t(`staff.rights.${draft.role}`)}</Detail>
      <SimpleGrid cols={2} spacing="sm">
        <PinField label={t(member ? 'staff.newPin' : 'staff.pin')} {...bindPin('pin')} />
        <PinField label={t('staff.pinAgain')} {...bindPin('again')} />
      </SimpleGrid>
      {member && <CheckField label={t('staff.isActive')} {...bind('isActive')} />}
    </FormDialog>
  );
}

export function StaffSettings(): ReactElement {
  const { t } = useTranslation();
  const { staff } = useSession();
  const everyone = useAll('staff') ?? [];
  const edit = (member: StaffMember | null): void => openDialog(<StaffDialog member={member} />);
  return (
    <Stack gap="sm">
      <Section
        title={t('settings.tabs.staff')}
        action={
          <AddButton
            minor
            label={t(staff.length === 0 ? 'staff.addOwner' : 'staff.add')}
            onClick={() => edit(null)}
          />
        }
        hint={t('staff.hint')}
      >
        {everyone.length > 0 && (
          <RowsTable
            rows={everyone}
            onOpen={edit}
            columns={[
              { heading: t('fields.name'), cell: ({ name }) => name },
              {
                heading: t('staff.role'),
                cell: ({ role, isActive }) =>
                  isActive ? t(`staff.roles.${role}`) : <Badge color="gray">{t('staff.left')}</Badge>,
              },
            ]}
          />
        )}
      </Section>
      {staff.length > 0 && (
        <SettingsForm>
          {({ bind }) => (
            <Section title={t('staff.limits')}>
              <SimpleGrid cols={2} spacing="sm">
                <NumberField
                  label={t('fields.discountLimit')}
                  placeholder={DISCOUNT_LIMIT}
                  {...bind('discountLimit', undefined)}
                />
                <CountField
                  label={t('fields.idleMinutes')}
                  placeholder={String(IDLE_MINUTES)}
                  {...bind('idleMinutes', undefined)}
                />
              </SimpleGrid>
            </Section>
          )}
        </SettingsForm>
      )}
    </Stack>
  );
}
