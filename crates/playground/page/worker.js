// Measures the algorithms on a long text, away from the page's thread.

// The text as UTF-8 where it can be read, and otherwise as it is, with a doubt.
function decode(bytes) {
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()] ?? "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    // UTF-16 with no mark is valid UTF-8 with a NUL after each letter.
    return { bytes: new TextEncoder().encode(text), doubtful: text.includes("\0") };
  } catch {
    return { bytes, doubtful: true };
  }
}

self.onmessage = async ({ data: { module, blob, algorithms, fields } }) => {
  try {
    const { bytes, doubtful } = decode(new Uint8Array(await blob.arrayBuffer()));
    postMessage({ size: bytes.length, doubtful });
    for (const algorithm of algorithms) {
      // A module never gives memory back, so each algorithm has its own.
      const engine = await startEngine(module);
      engine.setLongText(bytes);
      postMessage({ algorithm, result: engine.ask("measure", { ...fields, algorithm }) });
    }
  } catch (error) {
    postMessage({ failure: String(error) });
  }
};
