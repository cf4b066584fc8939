// Sends a number of requests over 10 kept connections. It is a process of its own, so that its time is not the server's.
import { Agent, request } from 'node:http';

const CONNECTIONS = 10;
const agent = new Agent({ keepAlive: true });

function send(url, body) {
  const post = body && { method: 'POST', headers: { 'content-type': 'application/json' } };
  return new Promise((resolve, reject) =>
    request(url, { agent, ...post }, (response) => {
      if (response.statusCode >= 300) reject(new Error(`Got the status ${response.statusCode}`));
      response.resume().on('end', resolve);
    })
      .on('error', reject)
      .end(body),
  );
}

process.on('message', async ({ url, body, count }) => {
  const connection = async () => {
    for (let sent = 0; sent < count / CONNECTIONS; sent++) await send(url, body);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  process.send('done');
});
process.on('disconnect', () => process.exit());
process.send('ready');
