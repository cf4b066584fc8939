// Sends a number of requests over 10 kept connections. It is a process of its own, so that its time is not the server's.
// Node's own client is slower than the servers, which would then idle between requests and pay for waking up.
import { connect } from 'node:net';

const CONNECTIONS = 10;
const sockets = [];

function requestOf({ pathname, search, host }, body) {
  const head = [`${body ? 'POST' : 'GET'} ${pathname}${search} HTTP/1.1`, `host: ${host}`];
  if (body)
    head.push('content-type: application/json', `content-length: ${Buffer.byteLength(body)}`);
  return Buffer.from(`${head.join('\r\n')}\r\n\r\n${body ?? ''}`);
}

/** One after another. A response's head comes in one piece, since the server writes it so. */
function sendAll(socket, request, count) {
  let missing = 0;
  return new Promise((done) => {
    socket.on('data', function read(chunk) {
      if (missing === 0) {
        const head = chunk.toString('latin1', 0, chunk.indexOf('\r\n\r\n') + 4);
        const length = /^HTTP\/1.1 20[^]*content-length: (\d+)/i.exec(head)?.[1];
        if (!length) throw new Error(`Got the response ${head}`);
        missing = head.length + Number(length);
      }
      missing -= chunk.length;
      if (missing > 0) return;
      if (--count > 0) return void socket.write(request);
      socket.off('data', read);
      done();
    });
    socket.write(request);
  });
}

process.on('message', async ({ url, body, count }) => {
  const target = new URL(url);
  while (sockets.length < CONNECTIONS)
    sockets.push(connect(target.port, target.hostname).setNoDelay());
  const request = requestOf(target, body);
  await Promise.all(sockets.map((socket) => sendAll(socket, request, count / CONNECTIONS)));
  process.send('done');
});
process.on('disconnect', () => process.exit());
process.send('ready');
