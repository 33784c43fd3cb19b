/**
 * Decode the gzipped JSON that `frames.packed` makes, given as bytes or in base64.
 * @param {ArrayBufferView | string} data
 */
export function unpack(data) {
  const bytes =
    typeof data === "string" ? Uint8Array.from(atob(data), (c) => c.charCodeAt(0)) : data;
  const stream = new Blob([/** @type {BlobPart} */ (bytes)]).stream();
  return new Response(stream.pipeThrough(new DecompressionStream("gzip"))).json();
}
