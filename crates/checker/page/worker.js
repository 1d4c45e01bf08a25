// Runs one request in the WebAssembly module, whose other half is src/exports.rs. The page ends the worker afterwards.

/** @param {MessageEvent<{module: WebAssembly.Module, files: Map<string, File>, request: object}>} message */
self.onmessage = async ({ data: { module, files, request } }) => {
  let loaded = new TextEncoder().encode(JSON.stringify(request));
  /** @type {(address: number, length: number) => Uint8Array} */
  const bytesAt = (address, length) => new Uint8Array(memory.buffer, address >>> 0, length >>> 0);
  /** @type {(address: number, length: number) => string} */
  const textAt = (address, length) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytesAt(address, length));
  const page = {
    /** @type {(address: number, length: number) => number} */
    load(address, length) {
      try {
        const file = /** @type {File} */ (files.get(textAt(address, length)));
        loaded = new Uint8Array(new FileReaderSync().readAsArrayBuffer(file));
        postMessage({ kind: "loaded" });
        return loaded.length;
      } catch {
        return -1;
      }
    },
    /** @param {number} address */
    copy(address) {
      bytesAt(address, loaded.length).set(loaded);
      loaded = new Uint8Array();
    },
    /** @type {(event: number, eventLength: number, address: number, length: number) => void} */
    post(event, eventLength, address, length) {
      const bytes = bytesAt(address, length).slice();
      postMessage({ ...JSON.parse(textAt(event, eventLength)), bytes }, [bytes.buffer]);
    },
  };
  // The crate cfb imports a clock, which it needs only for writing.
  /** @type {Record<string, WebAssembly.ModuleImports>} */
  const imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    imports[from] ??= {};
    imports[from][name] = () => {
      throw new Error(`${name} is not provided`);
    };
  }
  /** @type {WebAssembly.Memory} */
  let memory;
  try {
    const { exports } = await WebAssembly.instantiate(module, { ...imports, page });
    memory = /** @type {WebAssembly.Memory} */ (exports.memory);
    /** @type {(length: number) => void} */ (exports.respond)(loaded.length);
  } catch {
    postMessage({ kind: "crash" });
  }
};
