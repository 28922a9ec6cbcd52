import { type Preferences, preferencesSchema } from '@shared/host/preferences';
import type { Language } from '@shared/shop/shop';
import { create } from 'zustand';
import { notifyError } from '../controls/notify';
import { host } from '../host/host';
import { i18n } from '../language/i18n';

export const usePreferences = create<Preferences>(() => preferencesSchema.parse({}));

export function languageOf({ language }: Preferences): Language {
  return language ?? (navigator.languages.some((tag) => tag.startsWith('vi')) ? 'vi' : 'en');
}

function apply(preferences: Preferences): void {
  const language = languageOf(preferences);
  document.documentElement.lang = language;
  if (i18n.language !== language) void i18n.changeLanguage(language);
  usePreferences.setState(preferences);
}

export async function loadPreferences(): Promise<void> {
  apply(await host('readPreferences', {}));
}

let lastWrite: Promise<void> = Promise.resolve();

/** Takes effect at once. Writes go one after another, so the last change is the one that stays. */
export function setPreferences(changes: Partial<Preferences>): void {
  apply({ ...usePreferences.getState(), ...changes });
  lastWrite = lastWrite
    .then(() => host('writePreferences', usePreferences.getState()))
    .catch((error: unknown) => notifyError(error));
}

export function preferencesSaved(): Promise<void> {
  return lastWrite;
}
