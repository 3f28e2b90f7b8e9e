// A canvas as a PNG file that knows its size on paper.

/** The signature and the header, after which any other chunk may come. */
const HEAD_BYTES = 33;

/** @param {Uint8Array} bytes */
function checksum(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; ++bit) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** @param {number} dpi */
function resolutionChunk(dpi) {
  const [lengthOfData, inMetres] = [9, 1];
  const chunk = new Uint8Array(12 + lengthOfData);
  const numbers = new DataView(chunk.buffer);
  numbers.setUint32(0, lengthOfData);
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  for (const at of [8, 12]) numbers.setUint32(at, Math.round(dpi / 0.0254));
  numbers.setUint8(16, inMetres);
  numbers.setUint32(17, checksum(chunk.subarray(4, 17)));
  return chunk;
}

/** @type {(canvas: HTMLCanvasElement, dpi: number) => Promise<Blob>} */
export async function pngOf(canvas, dpi) {
  /** @type {Blob | null} */
  const png = await new Promise((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error("The browser cannot make so large an image.");
  return new Blob([png.slice(0, HEAD_BYTES), resolutionChunk(dpi), png.slice(HEAD_BYTES)], { type: png.type });
}
