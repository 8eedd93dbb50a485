// Requests to the board's server. Their addresses are relative, so each carries the page's token.

/** The status of a request that was made on a state which has since changed. */
export const OUTDATED = 409;
/** The status of one that got no answer. */
export const UNREACHABLE = 0;

export class Problem extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @typedef {Record<string, string | number>} Query */

/** @param {string} route @param {Query} query @param {RequestInit} options */
async function request(route, query, options) {
  const parameters = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]));
  const response = await fetch(`api/${route}?${parameters}`, options).catch(() => {
    throw new Problem(UNREACHABLE, "sdors is not running, so nothing can be changed");
  });
  const isJson = response.headers.get("content-type") === "application/json";
  const body = isJson ? await response.json() : await response.text();
  if (!response.ok) throw new Problem(response.status, isJson ? body.error : body);
  return body;
}

/** @template T @param {string} route @param {Query} [query] @returns {Promise<T>} */
export function get(route, query = {}) {
  return request(route, query, {});
}

/** @template T @param {string} route @param {object} [body] @returns {Promise<T>} */
export function post(route, body = {}) {
  const headers = { "content-type": "application/json" };
  return request(route, {}, { method: "POST", headers, body: JSON.stringify(body) });
}

/** @param {string} table @param {File} file @returns {Promise<Start>} */
export function upload(table, file) {
  return request("start/upload", { table, name: file.name }, { method: "PUT", body: file });
}
