import { notifications } from '@mantine/notifications';
import { errorText } from '../language/errors';
import type { Formats } from '../language/formats';
import { i18n } from '../language/i18n';

function show(message: string, color: string, autoClose: number): void {
  notifications.show({
    message,
    color,
    autoClose,
    withBorder: true,
    closeButtonProps: { 'aria-label': i18n.t('common.close') },
  });
}

export function notify(message: string): void {
  show(message, 'jade', 3500);
}

export function warn(message: string): void {
  show(message, 'red', 8000);
}

export function notifyError(error: unknown, formats?: Formats): void {
  warn(errorText(error, formats));
}
