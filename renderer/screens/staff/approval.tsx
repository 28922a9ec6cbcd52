import { Button, Stack } from '@mantine/core';
import type { RefusalDetails } from '@shared/refusal';
import type { Actor } from '@shared/shop/moment';
import { GIVEAWAY_KINDS } from '@shared/staff/giveaways';
import { type Permission, mayDo } from '@shared/staff/staff';
import { type ReactElement, type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { permit } from '../../books/commands/staff';
import { Dialog } from '../../controls/Dialog';
import { Figure } from '../../controls/Figures';
import { Empty } from '../../controls/Page';
import { openClosable } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useAction } from '../../controls/useAction';
import { PinForm } from './PinForm';
import { useSignedIn } from './signedIn';

type Approver = NonNullable<Actor['approver']>;

function ApprovalDialog({
  permission,
  given,
  onAnswer,
}: {
  permission: Permission;
  /** What the command gives away, by kind. */
  given: RefusalDetails;
  onAnswer: (approver: Approver | null) => void;
}): ReactElement {
  const { t } = useTranslation();
  const people = useSession().staff.filter((member) => mayDo(member, permission));
  const kinds = GIVEAWAY_KINDS.filter((kind) => kind in given);
  return (
    <Dialog
      title={t('staff.approvalFor', { permission: t(`staff.permissions.${permission}`) })}
      size={380}
      onClose={() => onAnswer(null)}
    >
      {kinds.length > 0 && (
        <Stack className="panel" p="xs" mb="sm" gap={2}>
          {kinds.map((kind) => (
            <Figure key={kind} label={t(`staff.giveaways.${kind}`)} amount={Number(given[kind])} />
          ))}
        </Stack>
      )}
      <PinForm
        people={people}
        label={t('staff.approve')}
        onRight={({ id, name }) => onAnswer({ id, name })}
      />
    </Dialog>
  );
}

export function askForApproval(permission: Permission, given: RefusalDetails): Promise<Approver | null> {
  return new Promise((resolve) => {
    const close = openClosable(
      <ApprovalDialog
        permission={permission}
        given={given}
        onAnswer={(approver) => {
          close();
          resolve(approver);
        }}
      />,
    );
  });
}

/** Shows its content to those whose role allows it, and to others once someone has approved. */
export function PermissionGate({
  permission,
  children,
}: {
  permission: Permission;
  children: ReactNode;
}): ReactNode {
  const { t } = useTranslation();
  const { books } = useSession();
  const { member, may } = useSignedIn();
  const [approvedFor, setApprovedFor] = useState<string | null>(null);
  const action = useAction();
  const asked = `${member?.id} ${permission}`;
  if (may(permission) || approvedFor === asked) return children;
  const approve = (): Promise<void> => books.run(permit, permission).then(() => setApprovedFor(asked));
  return (
    <Empty
      title={t('staff.approvalFor', { permission: t(`staff.permissions.${permission}`) })}
      hint={t('staff.gateHint')}
    >
      <Button mt="xs" onClick={() => action.run(approve)}>
        {t('staff.askApproval')}
      </Button>
    </Empty>
  );
}
