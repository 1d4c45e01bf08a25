// Calls the WebAssembly module, whose other half is src/exports.rs. The page and its worker each start one.

/** @param {WebAssembly.Module} module */
async function startEngine(module) {
  const [REQUEST, LONG_TEXT, ANSWER] = [0, 1, 2];
  const instance = await WebAssembly.instantiate(module, { page: { milliseconds: () => performance.now() } });
  const exports = /** @type {{memory: WebAssembly.Memory, buffer(which: number, length: number): number, respond(): number}} */ (instance.exports);
  const buffer = (which, length) => {
    // The call may grow the memory, so it comes first.
    const address = exports.buffer(which, length) >>> 0;
    return new Uint8Array(exports.memory.buffer, address, length);
  };
  const put = (which, bytes) => buffer(which, bytes.length).set(bytes);
  return {
    setLongText: (bytes) => put(LONG_TEXT, bytes),
    ask(ask, fields = {}) {
      put(REQUEST, new TextEncoder().encode(JSON.stringify({ ...fields, ask })));
      return JSON.parse(new TextDecoder().decode(buffer(ANSWER, exports.respond())));
    },
  };
}
