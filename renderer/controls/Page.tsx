import {
  ActionIcon,
  Alert,
  type AlertProps,
  Button,
  Center,
  CloseButton,
  Group,
  Stack,
  Text,
  Title,
} from '@mantine/core';
import { IconArrowLeft, IconPlus } from '@tabler/icons-react';
import type { ReactElement, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { goBack } from './navigation';

interface PageProps {
  title: string;
  hasBack?: boolean;
  beside?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, hasBack, beside, actions, children }: PageProps): ReactElement {
  const { t } = useTranslation();
  return (
    <div className="page">
      <Group gap="sm" mih={36}>
        {hasBack && (
          <ActionIcon variant="default" size="lg" aria-label={t('common.back')} onClick={goBack}>
            <IconArrowLeft size={18} />
          </ActionIcon>
        )}
        <Title order={1}>{title}</Title>
        {beside}
        <Group ml="auto" gap="xs">
          {actions}
        </Group>
      </Group>
      {children}
    </div>
  );
}

/** A line of explanation in a section or a dialog. */
export function Hint({ children }: { children: ReactNode }): ReactElement {
  return (
    <Text size="sm" c="dimmed">
      {children}
    </Text>
  );
}

export function Warning(props: AlertProps): ReactElement {
  return <Alert color="yellow" p="xs" {...props} />;
}

export function Section({
  title,
  hint,
  action,
  children,
}: {
  title: string;
  hint?: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <Stack component="section" aria-label={title} className="panel" p="sm" gap={6}>
      <Group justify="space-between" wrap="nowrap">
        <Title order={2}>{title}</Title>
        {action}
      </Group>
      {hint && <Hint>{hint}</Hint>}
      {children}
    </Stack>
  );
}

export function Empty({
  title,
  hint,
  children,
}: {
  title: string;
  hint?: string;
  children?: ReactNode;
}): ReactElement {
  return (
    <Center h="100%" p="lg">
      <Stack gap={6} align="center" ta="center" maw={400}>
        <Text fw={600}>{title}</Text>
        {hint && <Hint>{hint}</Hint>}
        {children}
      </Stack>
    </Center>
  );
}

export function AddButton({
  label,
  onClick,
  minor,
}: {
  label: string;
  onClick: () => void;
  minor?: boolean;
}): ReactElement {
  return (
    <Button
      variant={minor ? 'light' : undefined}
      size={minor ? 'xs' : undefined}
      w="fit-content"
      flex="none"
      leftSection={<IconPlus size={16} />}
      onClick={onClick}
    >
      {label}
    </Button>
  );
}

export function RemoveButton({
  label,
  onClick,
  disabled,
}: {
  label: string;
  onClick: () => void;
  disabled?: boolean;
}): ReactElement {
  return (
    <CloseButton
      size="lg"
      iconSize={18}
      aria-label={label}
      title={label}
      disabled={disabled}
      onClick={onClick}
    />
  );
}
