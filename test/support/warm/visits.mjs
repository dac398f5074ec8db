// A search opens the same bytes again and again: to see whether a failure is steady, and after trials that change nothing.
// The tests of unsteady pages bring a driver of their own. So a kept driver opens each page only once for a program.
import fs from 'node:fs';

const { existsSync, readFileSync } = fs;

function keyOf(order) {
  const assets = [...order.site.assets].map(([url, { name, path }]) => [
    url,
    name,
    existsSync(path) && readFileSync(path, 'latin1'),
  ]);
  return JSON.stringify([order, assets], (_, value) => (value instanceof RegExp ? String(value) : value));
}

/** Gives a `send` for the driver's process that answers an order itself, if it has been carried out before. */
export function sendOnce(driver, send) {
  const replies = new Map();
  return (order) => {
    const key = keyOf(order);
    if (replies.has(key)) return setImmediate(() => driver.emit('message', structuredClone(replies.get(key))));
    driver.prependOnceListener(
      'message',
      (reply) => reply.visit?.isSettled && replies.set(key, structuredClone(reply)),
    );
    return send.call(driver, order);
  };
}
