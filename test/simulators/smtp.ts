import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

const LOGIN = { user: 'shop', password: 'simulated-mail-password' };

/** A real SMTP server on loopback that keeps what it is sent. */
export async function startSmtp(onLetter = (_letter) => {}) {
  const letters = [];
  const refusals: number[] = [];
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth: ({ username, password }, _session, done) =>
      username === LOGIN.user && password === LOGIN.password
        ? done(null, { user: username })
        : done(new Error('Wrong password')),
    onRcptTo: (_address, _session, done) =>
      done(
        refusals.length > 0 ? Object.assign(new Error('Not now'), { responseCode: refusals.shift() }) : null,
      ),
    onData: (stream, { envelope }, done) =>
      void simpleParser(stream).then(({ subject, text, html, attachments }) => {
        const files = attachments.map(({ filename, content }) => ({
          filename,
          base64: content.toString('base64'),
        }));
        letters.push({ to: envelope.rcptTo.map(({ address }) => address), subject, text, html, files });
        onLetter(letters.at(-1));
        done();
      }, done),
  });
  server.on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const port = String(server.server.address().port);

  return {
    url: `http://127.0.0.1:${port}`,
    credentials: { server: '127.0.0.1', port, email: 'shop@example.test', ...LOGIN },
    letters,
    refuseNext: (code: number) => void refusals.push(code),
    close: () => new Promise<void>((resolve) => server.close(resolve)),
  };
}
