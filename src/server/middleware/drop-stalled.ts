import type { IncomingMessage, ServerResponse } from 'node:http';

/**
 * Ends the connection of a client that sends no more of its body, or takes no more of its answer,
 * for `ms`. It would hold one of its caller's turns. Time that we take ourselves does not count.
 */
export function dropStalled(request: IncomingMessage, response: ServerResponse, ms: number): void {
  const { socket } = request;
  // The timer starts again with whatever is read or written next.
  response.setTimeout(ms, () => {
    const { bytesRead, writableLength } = socket;
    // After a stall of this process, timers run before the sockets are looked at.
    setImmediate(() => {
      const awaitsBody =
        !request.complete &&
        (request.readableFlowing === true || request.listenerCount('readable') > 0);
      const isSilent = awaitsBody && socket.bytesRead === bytesRead;
      if (isSilent || (writableLength > 0 && socket.writableLength === writableLength))
        socket.destroy();
    });
  });
}
