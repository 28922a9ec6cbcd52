import { Anchor, Button, Code, Stack, Text } from '@mantine/core';
import type { StaffMember } from '@shared/staff/staff';
import type { ReactElement, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { saveStaff } from '../../books/commands/staff';
import { checkSecret, hashPin, newRecoveryCode } from '../../books/pins';
import { Dialog, FormDialog } from '../../controls/Dialog';
import { PinField, TextField } from '../../controls/Fields';
import { useDraft } from '../../controls/bind';
import { openClosable, openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { i18n } from '../../language/i18n';
import { PinForm } from './PinForm';
import { signIn } from './signedIn';

export function showRecoveryCode(code: string): void {
  const close = openClosable(
    <Dialog title={i18n.t('staff.recoveryCode')} onClose={null}>
      <Stack gap="sm">
        <Text size="sm">{i18n.t('staff.recoveryText')}</Text>
        <Code fz="xl" ta="center" p="sm" role="status">
          {code}
        </Code>
        <Button onClick={() => close()}>{i18n.t('staff.writtenDown')}</Button>
      </Stack>
    </Dialog>,
  );
}

function RecoverDialog({ owner }: { owner: StaffMember }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [typed, bind] = useDraft({ code: '', pin: '' });
  const recover = async (): Promise<void> => {
    const pin = await hashPin(typed.pin);
    await checkSecret(books, owner, 'recovery', typed.code);
    const { code, recovery } = await newRecoveryCode();
    await books.run(
      saveStaff,
      { ...owner, pin, recovery },
      { actor: { type: 'admin', id: owner.id, name: owner.name } },
    );
    signIn(books, owner);
    showRecoveryCode(code);
  };
  return (
    <FormDialog title={t('staff.forgot')} onSubmit={recover}>
      <TextField data-autofocus autoComplete="off" label={t('staff.recoveryCode')} {...bind('code')} />
      <PinField label={t('staff.newPin')} {...bind('pin')} />
    </FormDialog>
  );
}

/** Covers the screen, which stays as it was underneath, so that switching staff loses nothing. */
export function LockScreen(): ReactElement {
  const { t } = useTranslation();
  const { books, shop, staff } = useSession();
  const forgot = (member: StaffMember): ReactNode =>
    member.recovery && (
      <Anchor
        component="button"
        type="button"
        size="sm"
        onClick={() => openDialog(<RecoverDialog owner={member} />)}
      >
        {t('staff.forgot')}
      </Anchor>
    );
  return (
    <Dialog title={shop.name} size={380} hidesScreen>
      <PinForm
        people={staff}
        label={t('staff.signIn')}
        onRight={(member) => signIn(books, member)}
        aside={forgot}
      />
    </Dialog>
  );
}
