const silenceMs = 4000;
const retryMs = 1000;

/**
 * Asks the server for one frame after another, and reconnects by itself.
 * @param {() => string} spanS The trend's span, which each request carries.
 * @param {(frame: Frame) => void} received
 * @param {() => void} lost Is called again and again while no frames come.
 */
export function follow(spanS, received, lost) {
  const address = new URL(`frames${location.search}`, location.href);
  address.protocol = location.protocol.replace("http", "ws");
  const socket = new WebSocket(address);

  // A pulled cable closes nothing, so silence counts as a loss. A slow link gets longer before it is given up.
  let timers = watch();
  function watch() {
    return [setTimeout(lost, silenceMs), setTimeout(startAgain, 4 * silenceMs)];
  }

  function startAgain() {
    timers.forEach(clearTimeout);
    socket.onclose = socket.onmessage = null;
    socket.close();
    lost();
    setTimeout(() => follow(spanS, received, lost), retryMs);
  }

  socket.onopen = () => socket.send(spanS());
  socket.onclose = startAgain;
  socket.onmessage = (message) => {
    // If drawing fails the timers run on, and the page is marked stale.
    received(JSON.parse(message.data));
    timers.forEach(clearTimeout);
    timers = watch();
    socket.send(spanS());
  };
}
