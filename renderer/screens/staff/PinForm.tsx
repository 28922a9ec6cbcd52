import { Button, Stack } from '@mantine/core';
import { found } from '@shared/refusal';
import type { StaffMember } from '@shared/staff/staff';
import { type ReactElement, type ReactNode, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { checkSecret } from '../../books/pins';
import { Form, PinField } from '../../controls/Fields';
import { Detail } from '../../controls/Figures';
import { Picker, useHighlight } from '../../controls/Picker';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';

interface PinFormProps {
  people: readonly StaffMember[];
  label: string;
  onRight: (member: StaffMember) => void;
  aside?: (member: StaffMember) => ReactNode;
}

/** Asks who is there and for their PIN. The arrow keys choose the person without leaving the field. */
export function PinForm({ people, label, onRight, aside }: PinFormProps): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [pin, setPin] = useState('');
  const highlight = useHighlight(people.length, null);
  const field = useRef<HTMLInputElement>(null);
  const action = useAction(() => setPin(''));
  const member = found(people[highlight.index]);
  const pick = (chosen: StaffMember): void => {
    highlight.set(people.indexOf(chosen));
    field.current?.focus();
  };

  const check = (): Promise<void> => checkSecret(books, member, 'pin', pin).then(() => onRight(member));

  return (
    <Form onSubmit={() => action.run(check)}>
      <Stack gap="sm">
        <Picker rows={people} keyOf={({ id }) => id} highlight={highlight} onPick={pick}>
          {({ name, role }) => (
            <>
              <b>{name}</b>
              <Detail>{t(`staff.roles.${role}`)}</Detail>
            </>
          )}
        </Picker>
        <PinField
          ref={field}
          data-autofocus
          size="lg"
          label={t('staff.pinOf', { name: member.name })}
          value={pin}
          onChange={setPin}
          onKeyDown={highlight.onKey}
        />
        <ErrorNote error={action.error} />
        <Button type="submit" size="md" loading={action.busy}>
          {label}
        </Button>
        {aside?.(member)}
      </Stack>
    </Form>
  );
}
