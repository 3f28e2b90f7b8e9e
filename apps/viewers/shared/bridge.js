// What a page has from the program: its data, and under --serve the answers to requests.

/** @typedef {{type: string, width: number, deflated: boolean, base64: string}} Packed */
/** @typedef {Int8Array|Uint8Array|Int16Array|Uint16Array|Int32Array|Uint32Array|Float32Array|Float64Array} Numbers */

export const served = document.documentElement.dataset.served === "true";

/** @returns {any} */
export function pageData() {
  return JSON.parse(document.getElementById("page-data")?.textContent ?? "null");
}

/**
 * Rejects with the server's reason if it refuses.
 * @param {string} route
 * @param {object} request
 * @returns {Promise<any>}
 */
export async function ask(route, request) {
  const token = new URLSearchParams(location.search).get("token") ?? "";
  const response = await fetch(`api/${route}?${new URLSearchParams({ token })}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(request),
  }).catch(() => {
    throw new Error("semigrid does not answer. Is it still running, and the tunnel open?");
  });
  const reply = await response.json();
  if (!response.ok) throw new Error(reply.error);
  return reply;
}

/**
 * @param {string} name
 * @param {Blob} blob
 */
export function download(name, blob) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** @type {Record<string, new (buffer: ArrayBuffer) => Numbers>} */
const arrayTypes = {
  Int8: Int8Array, Uint8: Uint8Array, Int16: Int16Array, Uint16: Uint16Array,
  Int32: Int32Array, Uint32: Uint32Array, Float32: Float32Array, Float64: Float64Array,
};

/**
 * Undoes `packed` of page.hpp.
 * @param {Packed} packed
 * @returns {Promise<Numbers>}
 */
export async function unpack({ type, width, deflated, base64 }) {
  const text = atob(base64);
  let planes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) planes[k] = text.charCodeAt(k);
  if (deflated) {
    const stream = new Blob([planes]).stream().pipeThrough(new DecompressionStream("deflate"));
    planes = new Uint8Array(await new Response(stream).arrayBuffer());
  }
  const bytes = new Uint8Array(planes.length);
  for (let plane = 0, from = 0; plane < width; plane++) {
    for (let to = plane; to < bytes.length; to += width) bytes[to] = planes[from++];
  }
  return new arrayTypes[type](bytes.buffer);
}
