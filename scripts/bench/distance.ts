// Puts loopback servers at a distance, and counts what a command spends on reaching them.
import { once } from 'node:events';
import net from 'node:net';

/** TCP's handshake and TLS's. */
const TRIPS_TO_CONNECT = 2;

/** Runs actions in the order given, each no sooner than its time. */
function inOrder() {
  let last = Promise.resolve();
  return (dueAt, action) => {
    last = last.then(async () => {
      const waitMs = dueAt - performance.now();
      if (waitMs > 0) await new Promise((resolve) => setTimeout(resolve, waitMs));
      action();
    });
  };
}

export class Distance {
  roundTripMs = 0;
  /** `roundTrips` is the longest chain in which each request was sent after the reply to the one before. */
  traffic = { connections: 0, roundTrips: 0 };
  private readonly servers = [];

  resetTraffic() {
    this.traffic = { connections: 0, roundTrips: 0 };
  }

  /** Returns the address at which the server at `url` is far away. */
  async reach(url) {
    const { hostname, port } = new URL(url);
    const options = { noDelay: true, allowHalfOpen: true };
    const server = net.createServer(options, (client) =>
      this.relay(client, net.connect({ ...options, host: hostname, port: Number(port) })),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    this.servers.push(server);
    return url.replace(`:${port}`, `:${server.address().port}`);
  }

  private relay(client, server) {
    const { traffic, roundTripMs } = this;
    const openAt = performance.now() + TRIPS_TO_CONNECT * roundTripMs;
    const arrival = () => Math.max(performance.now(), openAt) + roundTripMs / 2;
    const [outward, homeward] = [inOrder(), inOrder()];
    let placeInChain = traffic.roundTrips + TRIPS_TO_CONNECT;
    let isWaiting = false;
    traffic.connections++;

    client.on('data', (bytes) => {
      if (!isWaiting) placeInChain = Math.max(placeInChain, traffic.roundTrips) + 1;
      isWaiting = true;
      outward(arrival(), () => server.write(bytes));
    });
    server.on('data', (bytes) =>
      homeward(arrival(), () => {
        if (client.readableEnded || client.destroyed) return;
        traffic.roundTrips = Math.max(traffic.roundTrips, placeInChain);
        isWaiting = false;
        client.write(bytes);
      }),
    );
    client.on('end', () => outward(arrival(), () => server.end()));
    client.on('error', () => server.destroy());
    server.on('end', () => homeward(arrival(), () => client.end()));
    server.on('error', () => client.destroy());
  }

  close() {
    for (const server of this.servers) server.close();
  }
}
