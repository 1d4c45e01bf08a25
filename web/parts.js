// What the pages that run WebAssembly have in common.

/**
 * Hands a file to the browser, as a download.
 * @param {string} name
 * @param {string} type Its media type.
 * @param {BlobPart} content A string, bytes or a Blob.
 */
function save(name, type, content) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Compiles the module that `scripts/page` has put in the page, gzipped and in base64.
 * @param {string} base64Text
 * @returns {Promise<WebAssembly.Module>}
 */
async function compilePacked(base64Text) {
  const binary = atob(base64Text);
  const packed = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) packed[at] = binary.charCodeAt(at);
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}
