import { useContext } from 'react';
import { useTranslation } from 'react-i18next';
import { errorText } from '../language/errors';
import { SessionContext } from './session';

export function useErrorText(): (error: unknown) => string {
  useTranslation();
  const formats = useContext(SessionContext)?.formats;
  return (error) => errorText(error, formats);
}
