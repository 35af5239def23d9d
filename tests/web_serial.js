// Stands in for navigator.serial, with one port that is joined to a WebSocket. See web_serial.py.
(({ address, info }) => {
  const socket = new WebSocket(address);
  socket.binaryType = "arraybuffer";
  const ready = new Promise((resolve) => socket.addEventListener("open", resolve));
  const lost = () => new DOMException("The device has been lost.", "NetworkError");
  const waiting = [];
  let [open, readable, writable, incoming] = [false, null, null, null];

  async function ask(request) {
    await ready;
    socket.send(JSON.stringify(request));
    return new Promise((resolve) => waiting.push(resolve));
  }

  socket.onmessage = ({ data }) => {
    if (typeof data !== "string") return incoming?.enqueue(new Uint8Array(data));
    const { answer, plugged } = JSON.parse(data);
    if (plugged === undefined) return waiting.shift()(answer);
    port.connected = plugged;
    if (plugged) return;
    incoming?.error(lost());
    [open, readable, writable, incoming] = [false, null, null, null];
  };

  const port = {
    connected: true,
    getInfo: () => info,
    get readable() {
      if (open && !readable) {
        readable = new ReadableStream({
          start(controller) {
            incoming = controller;
          },
          cancel() {
            [readable, incoming] = [null, null];
          },
        });
      }
      return readable;
    },
    get writable() {
      if (open && !writable) {
        writable = new WritableStream({
          write(bytes) {
            if (!open) throw lost();
            socket.send(bytes);
          },
        });
      }
      return writable;
    },
    async open() {
      if (open) throw new DOMException("The port is already open.", "InvalidStateError");
      open = await ask({ open: true });
      if (!open) throw new DOMException("Failed to open serial port.", "NetworkError");
    },
    async close() {
      if (!open) throw new DOMException("The port is already closed.", "InvalidStateError");
      if (readable?.locked || writable?.locked) throw new TypeError("A stream is locked.");
      [open, readable, writable, incoming] = [false, null, null, null];
      await ask({ open: false });
    },
    async setSignals(signals) {
      if (!open) throw lost();
      await ask({ signals });
    },
  };
  const serial = {
    async requestPort() {
      if (!navigator.userActivation.isActive) throw new DOMException("No click.", "SecurityError");
      if (await ask({ list: true })) return port;
      throw new DOMException("No port selected by the user.", "NotFoundError");
    },
  };
  Object.defineProperty(navigator, "serial", { value: serial });
})(globalThis.simulatedPort);
