import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const DROP = Symbol();

/**
 * A bad network in front of a server. `delay` is the milliseconds each way, and `rate` the bytes for each millisecond.
 * `trips` counts the times that a client has spoken again after an answer, heartbeats and subscriptions aside.
 */
export async function startRelay(port, { delay = 0, rate = Infinity } = {}) {
  const sockets = new Set();
  const subscribers = new Set();
  let trap;

  function pass(from, to, onChunk) {
    let queue = Promise.resolve();
    let free = 0;
    const later = (due, act) => {
      queue = queue.then(() => due > performance.now() && sleep(due - performance.now())).then(act);
    };
    sockets.add(from.setNoDelay());
    from.on('error', () => {});
    from.on('close', () => later(0, () => to.end()));
    from.on('data', (chunk) => {
      const held = onChunk(chunk);
      if (held === DROP) return;
      if (held) later(0, () => held);
      free = Math.max(free, performance.now()) + chunk.length / rate;
      later(free + delay, () => to.write(chunk));
    });
  }

  const server = net.createServer((client) => {
    const upstream = net.connect(port, '127.0.0.1');
    let isAnswered = true;
    relay.connections++;
    pass(upstream, client, () => void (isAnswered = true));
    pass(client, upstream, (chunk) => {
      if (relay.isFull && chunk.includes('subscribe')) return (client.write('-OOM command not allowed\r\n'), DROP);
      if (isAnswered && /\r\n(EVAL|H?GET)\r\n/.test(chunk)) relay.trips++;
      isAnswered = false;
      if (chunk.includes('subscribe')) subscribers.add(upstream);
      return trap && chunk.includes(trap.text) ? trap.spring(client, upstream) : undefined;
    });
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));

  const relay = {
    port: server.address().port,
    url: `redis://127.0.0.1:${server.address().port}`,
    /** Refuses subscriptions, as Redis 8 does while it is full. */
    isFull: false,
    connections: 0,
    trips: 0,
    /**
     * Holds back the next command that has the text, and all behind it; with `cut`, the client loses its connection
     * at that moment. Gives a function that delivers them, and waits for the server's answer.
     */
    hold(text, { cut = false } = {}) {
      return new Promise((caught) => {
        const spring = (client, upstream) => {
          trap = undefined;
          if (cut) client.destroy();
          const answered = () => new Promise((resolve) => upstream.once('data', resolve));
          return new Promise((deliver) => caught(() => (deliver(), answered())));
        };
        trap = { text, spring };
      });
    },
    /** Those that have subscribed so far hear nothing, until the function that this gives is called. */
    muteSubscribers() {
      for (const upstream of subscribers) upstream.pause();
      return () => subscribers.forEach((upstream) => upstream.resume());
    },
    stop() {
      for (const socket of sockets) socket.destroy();
      return new Promise((resolve) => server.close(resolve));
    },
  };
  return relay;
}
