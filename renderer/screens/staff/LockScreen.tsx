import { Anchor, Button, Code, Stack, Text, TextInput } from '@mantine/core';
import type { StaffMember } from '@shared/staff/staff';
import { type ReactElement, type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { saveStaff } from '../../books/commands/staff';
import { checkSecret, hashPin, newRecoveryCode } from '../../books/pins';
import { Dialog, FormDialog } from '../../controls/Dialog';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { i18n } from '../../language/i18n';
import { PinForm } from './PinForm';
import { signIn } from './signedIn';

export function showRecoveryCode(code: string): void {
  openDialog((close) => (
    <Dialog title={i18n.t('staff.recoveryCode')}>
      <Stack gap="sm">
        <Text size="sm">{i18n.t('staff.recoveryText')}</Text>
        <Code fz="xl" ta="center" p="sm" role="status">
          {code}
        </Code>
        <Button onClick={close}>{i18n.t('staff.writtenDown')}</Button>
      </Stack>
    </Dialog>
  ));
}

function RecoverDialog({ owner, onClose }: { owner: StaffMember; onClose: () => void }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [typed, setTyped] = useState({ code: '', pin: '' });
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
    <FormDialog title={t('staff.forgot')} onSubmit={recover} onClose={onClose}>
      <TextInput
        data-autofocus
        autoComplete="off"
        label={t('staff.recoveryCode')}
        value={typed.code}
        onChange={(event) => setTyped({ ...typed, code: event.target.value })}
      />
      <TextInput
        type="password"
        inputMode="numeric"
        autoComplete="off"
        label={t('staff.newPin')}
        value={typed.pin}
        onChange={(event) => setTyped({ ...typed, pin: event.target.value })}
      />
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
        onClick={() => openDialog((close) => <RecoverDialog owner={member} onClose={close} />)}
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
