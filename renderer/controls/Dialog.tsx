import { Button, Group, Modal, Stack } from '@mantine/core';
import { type ReactElement, type ReactNode, useContext, useId, useLayoutEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { newId } from '../books/db/ids';
import { Form } from './Fields';
import { CloseContext } from './dialogs';
import { LayerContext, useLayers } from './keys';
import { ErrorNote, useAction } from './useAction';

interface DialogProps {
  title: string;
  /** Defaults to the close function from `openDialog`. If it is null, or there is no default, the dialog cannot be dismissed. */
  onClose?: (() => void) | null;
  size?: number;
  hidesScreen?: boolean;
  children: ReactNode;
}

function useDismiss(onClose: DialogProps['onClose']): (() => void) | undefined {
  const close = useContext(CloseContext);
  return (onClose === undefined ? close : onClose) ?? undefined;
}

/** Use this instead of the native `confirm`, after which inputs stop responding in Electron on Windows. */
export function Dialog({ title, onClose, size = 480, hidesScreen, children }: DialogProps): ReactElement {
  const { t } = useTranslation();
  const close = useDismiss(onClose);
  const layer = useId();
  const [opener] = useState(document.activeElement);
  const layers = useLayers((state) => state.layers);
  const isTop = layers.at(-1) === layer;

  useLayoutEffect(() => {
    useLayers.setState((state) => ({ layers: [...state.layers, layer] }));
    return () => {
      useLayers.setState((state) => ({ layers: state.layers.filter((other) => other !== layer) }));
      queueMicrotask(
        () => document.activeElement === document.body && opener instanceof HTMLElement && opener.focus(),
      );
    };
  }, [layer, opener]);

  return (
    <Modal
      opened
      title={title}
      size={size}
      onClose={() => close?.()}
      withCloseButton={close !== undefined}
      closeButtonProps={{ 'aria-label': t('common.close') }}
      closeOnEscape={isTop}
      closeOnClickOutside={false}
      trapFocus={isTop}
      returnFocus={false}
      lockScroll={false}
      yOffset={36}
      zIndex={200 + Math.max(0, layers.indexOf(layer))}
      transitionProps={{ duration: 0 }}
      overlayProps={hidesScreen ? { bg: 'var(--canvas)' } : { backgroundOpacity: 0.45 }}
      styles={{ title: { fontWeight: 650, fontSize: 17 } }}
    >
      <LayerContext value={layer}>{children}</LayerContext>
    </Modal>
  );
}

interface FormDialogProps extends DialogProps {
  /** Gets the same id on every try, so that a command run with it takes effect once. */
  onSubmit: (once: { id: string }) => unknown;
  submitLabel?: string;
  danger?: boolean;
  disabled?: boolean;
  /** Focus starts on the main button, for a dialog that only asks for a yes. */
  isQuestion?: boolean;
  aside?: ReactNode;
  /** Keeps the dialog open after a successful submit, so that it can show a next step. */
  staysOpen?: boolean;
}

/** Enter submits. A refusal is shown in place and nothing typed is lost; success closes the dialog. */
export function FormDialog({
  onSubmit,
  submitLabel,
  danger,
  disabled,
  isQuestion,
  aside,
  staysOpen,
  children,
  ...dialog
}: FormDialogProps): ReactElement {
  const { t } = useTranslation();
  const close = useDismiss(dialog.onClose);
  const [id] = useState(newId);
  const action = useAction();
  const submit = async (): Promise<void> => {
    await onSubmit({ id });
    if (!staysOpen) close?.();
  };
  return (
    <Dialog {...dialog}>
      <Form noValidate onSubmit={() => action.run(submit)}>
        <Stack gap="sm">
          {children}
          <Stack
            gap="xs"
            pos="sticky"
            bottom={0}
            bg="var(--mantine-color-body)"
            py="sm"
            mb="-md"
            style={{ zIndex: 2 }}
          >
            <ErrorNote error={action.error} />
            <Group justify="flex-end" gap="sm">
              {aside && <Group mr="auto">{aside}</Group>}
              <Button variant="default" onClick={close}>
                {t(isQuestion || danger ? 'common.goBack' : 'common.cancel')}
              </Button>
              <Button
                type="submit"
                color={danger ? 'red.9' : undefined}
                disabled={disabled}
                data-autofocus={isQuestion || undefined}
              >
                {submitLabel ?? t('common.save')}
              </Button>
            </Group>
          </Stack>
        </Stack>
      </Form>
    </Dialog>
  );
}
