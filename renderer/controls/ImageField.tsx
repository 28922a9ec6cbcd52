import { Button, Center, FileButton, Group, Input, Stack } from '@mantine/core';
import type { Image } from '@shared/catalogue/image';
import { Refusal } from '@shared/refusal';
import { IconPhoto } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import type { Books } from '../books/db/books';
import { newId } from '../books/db/ids';
import { readRow } from '../books/queries/rows';
import { useAction } from './useAction';
import { useErrorText } from './useErrorText';
import { useLiveQuery } from './useLiveQuery';

const MAX_MEGABYTES = 20;
const LONGEST_SIDE = 360;

type Format = 'image/png' | 'image/jpeg';

/** Scales a picture down, and converts it to a format that both the screen and pdfmake can read. */
async function readImage(file: File, format: Format): Promise<Image> {
  if (file.size > MAX_MEGABYTES * 1024 * 1024) throw new Refusal('imageTooLarge', { limit: MAX_MEGABYTES });
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new Refusal('imageUnreadable', { name: file.name });
  });
  const scale = Math.min(1, LONGEST_SIDE / Math.max(bitmap.width, bitmap.height));
  const canvas = Object.assign(document.createElement('canvas'), {
    width: Math.ceil(bitmap.width * scale),
    height: Math.ceil(bitmap.height * scale),
  });
  const context = canvas.getContext('2d');
  if (!context) throw new Refusal('imageUnreadable', { name: file.name });
  Object.assign(context, { fillStyle: '#fff', imageSmoothingQuality: 'high' });
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  return { id: newId(), dataUrl: canvas.toDataURL(format, 0.85) };
}

export function useImage({ db }: Books, id: string | null): string | undefined {
  return useLiveQuery(async () => (await readRow(db, 'images', id))?.dataUrl, [db, id]);
}

interface ImageFieldProps {
  label: string;
  source: string | undefined;
  format: Format;
  onChange: (image: Image | null) => void;
}

export function ImageField({ label, source, format, onChange }: ImageFieldProps): ReactElement {
  const { t } = useTranslation();
  const errorText = useErrorText();
  const action = useAction();
  return (
    <Input.Wrapper
      label={label}
      labelElement="div"
      error={action.error ? errorText(action.error) : undefined}
    >
      <Group gap="xs" wrap="nowrap">
        <Center className="panel" w={66} h={66} flex="none" c="dimmed" style={{ overflow: 'hidden' }}>
          {source ? (
            <img src={source} alt={label} style={{ maxWidth: '100%', maxHeight: '100%' }} />
          ) : (
            <IconPhoto stroke={1.4} />
          )}
        </Center>
        <Stack gap={4}>
          <FileButton
            accept="image/*"
            inputProps={{ 'aria-label': label }}
            onChange={(file) => file && action.run(async () => onChange(await readImage(file, format)))}
          >
            {(props) => (
              <Button {...props} size="xs" variant="default">
                {t('common.choosePicture')}
              </Button>
            )}
          </FileButton>
          {source && (
            <Button size="xs" variant="subtle" color="gray" onClick={() => onChange(null)}>
              {t('common.remove')}
            </Button>
          )}
        </Stack>
      </Group>
    </Input.Wrapper>
  );
}
