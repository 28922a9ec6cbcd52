import { Alert, Center, Loader } from '@mantine/core';
import { type ReactElement, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type PageImage, pageImages, releasePages } from '../../documents/pages';
import type { PdfBytes } from '../../documents/renderPdf';
import { useErrorText } from '../useErrorText';

const PREVIEW_DOTS_PER_INCH = 170;

export function Preview({ pdf }: { pdf: Promise<PdfBytes> }): ReactElement {
  const { t } = useTranslation();
  const errorText = useErrorText();
  const [shown, setShown] = useState<{ pdf: unknown; pages: PageImage[]; error?: unknown } | null>(null);

  useEffect(() => {
    const pages: PageImage[] = [];
    let isCurrent = true;
    const draw = async (): Promise<void> => {
      for await (const page of pageImages(await pdf, PREVIEW_DOTS_PER_INCH)) {
        pages.push(page);
        if (!isCurrent) return releasePages(pages);
        setShown({ pdf, pages: [...pages] });
      }
    };
    draw().catch((error: unknown) => isCurrent && setShown({ pdf, pages: [], error }));
    return () => {
      isCurrent = false;
      releasePages(pages);
    };
  }, [pdf]);

  const current = shown?.pdf === pdf ? shown : null;
  return (
    <div className="preview" tabIndex={0} role="group" aria-label={t('documents.preview')}>
      {!current && (
        <Center h="100%">
          <Loader />
        </Center>
      )}
      {current?.error !== undefined && <Alert color="red">{errorText(current.error)}</Alert>}
      {current?.pages.map(({ image, width }, index) => (
        <img
          key={image.src}
          src={image.src}
          alt={t('documents.pageNumber', { page: index + 1 })}
          style={{ width: `${width * (width < 100 ? 1.25 : 1)}mm` }}
        />
      ))}
    </div>
  );
}
