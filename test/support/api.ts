import { request } from 'node:http';
import { createServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
export const TOKEN = 'a-token-for-tests';

export function freePort() {
  return new Promise<number>((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

/** A client of the local API. It uses `node:http`, since `fetch` lets nobody set Host. */
export function apiClient(portOf: () => number) {
  const send = (route: string, body?, headers = {}) =>
    new Promise<{ status: number; body; bytes: Buffer }>((resolve, reject) => {
      const [method, path] = route.split(' ');
      const outgoing = request(
        {
          host: '127.0.0.1',
          port: portOf(),
          method,
          path,
          agent: false,
          headers: { authorization: `Bearer ${TOKEN}`, ...headers },
        },
        (response) =>
          void buffer(response).then((bytes) => {
            const isJson = response.headers['content-type'] === 'application/json';
            resolve({
              status: response.statusCode!,
              body: isJson ? JSON.parse(bytes.toString()) : bytes.toString(),
              bytes,
            });
          }, reject),
      );
      outgoing
        .on('error', reject)
        .end(
          body === undefined || typeof body === 'string' || Buffer.isBuffer(body)
            ? body
            : JSON.stringify(body),
        );
    });
  const ok = async (route: string, body?, headers?) => {
    const answer = await send(route, body, headers);
    if (answer.status !== 200) throw new Error(`${route}: ${answer.status} ${JSON.stringify(answer.body)}`);
    return answer.body;
  };
  return { send, ok };
}

/** Turns the API on for the app's next start, in either shell. */
export async function apiOf(app) {
  const port = await freePort();
  Object.assign(app.env, { TILLBOOK_API_TOKEN: TOKEN, TILLBOOK_API_PORT: String(port) });
  return apiClient(() => (app.shell === 'electron' ? port : Number(new URL(app.url).port)));
}

export const shopIn = (currency, pricesIncludeTax = false) => ({
  name: 'Shop',
  currency,
  timeZone: 'Asia/Ho_Chi_Minh',
  pricesIncludeTax,
  language: 'en',
});
