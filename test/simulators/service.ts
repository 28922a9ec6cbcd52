import { once } from 'node:events';
import { type IncomingHttpHeaders, createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { ZodError } from 'zod';

/** 'loseReply', 'lateTimeout' and 'malformed' do the work first; the others do none. */
export type Fault = 'loseReply' | 'lateTimeout' | 'hang' | 429 | 500 | 'malformed';

export interface Call {
  /** Method and path, as in "GET /a/b". */
  route: string;
  query: Record<string, string>;
  headers: IncomingHttpHeaders;
  body: unknown;
}

export type Reply = [status: number, body: unknown, headers?: Record<string, string>];

interface Behaviour {
  basePath?: string;
  answer(call: Call): Reply;
  refuse(message: string): Reply;
  /** The reply to a planned 429 or 500. */
  busy?(status: number, call: Call): Reply;
  /** While this is true, every connection is dropped, as it is for a shop that is offline. */
  isDown?(): boolean;
  onSent?(call: Call): void;
}

/** The simulators' own time, which a test can move on. */
export class Clock {
  private ahead = 0;
  now = () => Date.now() + this.ahead;
  advance(milliseconds: number) {
    this.ahead += milliseconds;
  }
}

/** Serves one provider on loopback, with faults on demand. */
export async function startService({ basePath = '', ...behaviour }: Behaviour) {
  const planned: { pathPart: string; fault?: Fault; body?: unknown }[] = [];
  const requests: string[] = [];
  const faultCounts = {};
  let chance: (() => Fault | undefined) | null = null;

  function answer(call: Call): Reply {
    try {
      return behaviour.answer(call);
    } catch (error) {
      const fields =
        error instanceof ZodError ? error.issues.map(({ path }) => path.join('.')) : [String(error)];
      return behaviour.refuse(`Dữ liệu không hợp lệ: ${fields.join(', ')}`);
    }
  }

  async function serve(request, response) {
    const sent = await text(request);
    if (behaviour.isDown?.()) return void response.destroy();
    const url = new URL(request.url, 'http://127.0.0.1');
    const isJson = request.headers['content-type'] === 'application/json';
    const call: Call = {
      route: `${request.method} ${url.pathname.replace(basePath, '')}`,
      query: Object.fromEntries(url.searchParams),
      headers: request.headers,
      body: isJson ? JSON.parse(sent) : Object.fromEntries(new URLSearchParams(sent)),
    };
    requests.push(url.pathname);
    const index = planned.findIndex(({ pathPart }) => call.route.includes(pathPart));
    const plan = index < 0 ? undefined : planned.splice(index, 1)[0];
    const fault = plan ? plan.fault : chance?.();
    const send = ([status, reply, headers]: Reply) =>
      response
        .writeHead(status, { 'Content-Type': 'application/json', ...headers })
        .end(typeof reply === 'string' ? reply : JSON.stringify(reply));

    if (fault) faultCounts[fault] = (faultCounts[fault] ?? 0) + 1;
    if (fault === 'hang') return;
    if (fault === 429) response.setHeader('Retry-After', '1');
    if (typeof fault === 'number')
      return send(behaviour.busy?.(fault, call) ?? [fault, { message: 'Hệ thống đang bận' }]);
    if (plan && !fault) return send([200, plan.body]);
    const reply = url.pathname.startsWith(basePath) ? answer(call) : ([404, {}] satisfies Reply);
    if (fault === 'loseReply') response.destroy();
    else if (fault === 'malformed') response.end('<html>Bảo trì</html>');
    else if (fault !== 'lateTimeout') send(reply);
    if (!fault) behaviour.onSent?.(call);
  }

  const server = createServer(
    (request, response) => void serve(request, response).catch(() => response.destroy()),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;

  return {
    origin,
    url: origin + basePath,
    /** The path of every request so far. */
    requests,
    faultCounts,
    /** Spoils the next request whose method and path contain `pathPart`. */
    failNext: (fault: Fault, pathPart = '') => void planned.push({ fault, pathPart }),
    /** Answers that request with this body, without doing the work. */
    replyNext: (body: unknown, pathPart = '') => void planned.push({ body, pathPart }),
    /** From now on, spoils this share of requests with faults drawn from a seed. */
    failAtRandom(seed: number, share: number) {
      let state = seed;
      const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
      const faults: Fault[] = ['loseReply', 'loseReply', 'malformed', 'malformed', 429, 429, 500, 500];
      // Time-outs are rarer, as each one has to be waited for.
      chance = () =>
        random() >= share
          ? undefined
          : random() < 0.03
            ? random() < 0.5
              ? 'hang'
              : 'lateTimeout'
            : faults[Math.floor(random() * faults.length)];
    },
    close: () =>
      new Promise<void>((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

/** The page on which a buyer pays or declines. */
export function payPage(title: string, { route, body }: Call, act: (choice: string) => void): Reply {
  const choice = route.startsWith('POST') ? body.choice : null;
  if (choice) act(choice);
  const form =
    '<form method="post"><button name="choice" value="pay">Pay</button> <button name="choice" value="decline">Decline</button></form>';
  const escaped = title.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const content = choice ? `<p>${choice === 'pay' ? 'Paid' : 'Declined'}. Go back to Tillbook.</p>` : form;
  return [
    200,
    `<!doctype html><title>Simulator</title><body style="font:18px system-ui;margin:3em"><h1>${escaped}</h1>${content}`,
    { 'Content-Type': 'text/html; charset=utf-8' },
  ];
}
