import type { Preferences } from '@shared/host/preferences';
import { host } from '../host/host';
import { languageOf, usePreferences } from '../host/preferences';
import { i18n } from '../language/i18n';
import { notifyError } from './notify';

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
