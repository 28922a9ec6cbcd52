import { en } from '@resources/translations/en';
import { vi } from '@resources/translations/vi';
import type { Language } from '@shared/shop/shop';
import { type ParseKeys, createInstance } from 'i18next';

declare module 'i18next' {
  interface CustomTypeOptions {
    resources: { translation: typeof en };
  }
}

export const LANGUAGE_NAMES: Record<Language, string> = { vi: 'Tiếng Việt', en: 'English' };

export const i18n = createInstance();

void i18n.init({
  lng: 'en',
  resources: { en: { translation: en }, vi: { translation: vi } },
  // React and pdfmake both treat strings as text, so escaping here would show as &amp;.
  interpolation: { escapeValue: false },
  initAsync: false,
});

const labels = new Map<string, string>();

/** A cached translation with no placeholders, for text that a list repeats in every row. */
export function labelOf(key: ParseKeys): string {
  const name = `${i18n.language} ${key}`;
  const label = labels.get(name) ?? translateKey(key);
  labels.set(name, label);
  return label;
}

/** For the local API, whose messages do not depend on the screen's language. The work must be synchronous. */
export function inEnglish<Value>(work: () => Value): Value {
  const { translator } = i18n as unknown as { translator: { language: string } };
  const { language } = translator;
  translator.language = 'en';
  try {
    return work();
  } finally {
    translator.language = language;
  }
}

/** For translation keys built at run time from stored data, which the type checker cannot verify. */
export function translateKey(key: string | string[], values: Record<string, unknown> = {}): string {
  return (i18n.t as (key: string | string[], values: object) => string)(key, values);
}
