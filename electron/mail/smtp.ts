import type { Email } from '@shared/online/calls';
import type { Credentials } from '@shared/online/connection';
import { type Transporter, createTransport } from 'nodemailer';
import { z } from 'zod';
import { ServiceError } from '../online/failure';
import type { ProviderOptions } from '../online/options';

const IMPLICIT_TLS_PORT = 465;
const errorSchema = z.object({
  code: z.string().optional(),
  responseCode: z.number().optional(),
  message: z.string(),
});

function connectTo(
  { server, port, user, password }: Credentials<'smtp'>,
  { baseUrl, timeoutMs }: ProviderOptions,
): Transporter {
  const address = baseUrl ? new URL(baseUrl) : { hostname: server, port };
  return createTransport({
    host: address.hostname,
    port: Number(address.port),
    secure: Number(address.port) === IMPLICIT_TLS_PORT,
    // The password never crosses a network in the clear.
    requireTLS: !['127.0.0.1', 'localhost'].includes(address.hostname),
    auth: { user, pass: password },
    connectionTimeout: timeoutMs,
    greetingTimeout: timeoutMs,
    socketTimeout: timeoutMs,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
}

function translate(error: unknown): never {
  const { code, responseCode = 0, message } = errorSchema.parse(error);
  if (responseCode >= 400 && responseCode < 500) throw new ServiceError('busy', message);
  if (code === 'EAUTH') throw new ServiceError('unauthorised', message);
  throw new ServiceError(responseCode >= 500 ? 'refused' : 'offline', message);
}

export async function checkSmtp(credentials: Credentials<'smtp'>, options: ProviderOptions): Promise<void> {
  await connectTo(credentials, options).verify().catch(translate);
}

/** SMTP cannot tell whether an email arrived. A retry has the same Message-ID, so mailboxes can drop the duplicate. */
export async function sendMail(
  credentials: Credentials<'smtp'>,
  options: ProviderOptions,
  email: Email,
): Promise<void> {
  const { reference, senderName, to, subject, text, attachments } = email;
  await connectTo(credentials, options)
    .sendMail({
      messageId: `<${reference}@${credentials.email.split('@')[1]}>`,
      from: { name: senderName, address: credentials.email },
      to: { name: '', address: to },
      subject,
      text,
      attachments: attachments.map(({ name, base64 }) => ({
        filename: name,
        content: base64,
        encoding: 'base64',
      })),
    })
    .catch(translate);
}
