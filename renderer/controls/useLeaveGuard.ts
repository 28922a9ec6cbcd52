import { useLayoutEffect } from 'react';
import { i18n } from '../language/i18n';
import { ask } from './confirm';
import { useNavigation } from './navigation';

function askBeforeLeaving(leave: () => void): void {
  const { t } = i18n;
  ask({
    title: t('common.unsaved'),
    text: t('common.unsavedHint'),
    yes: t('common.discard'),
    danger: true,
    onYes: leave,
  });
}

/** Asks for confirmation before navigating away from a form with unsaved changes. */
export function useLeaveGuard(hasChanges: boolean): void {
  useLayoutEffect(() => {
    useNavigation.setState({ guard: hasChanges ? askBeforeLeaving : null });
    return () => useNavigation.setState({ guard: null });
  }, [hasChanges]);
}
