import fs from 'node:fs';

/** The manual's `ACL SETUSER` command, for the user `shop` with the password `secret`. */
export function manualRule() {
  const manual = fs.readFileSync(new URL('../../docs/redis.md', import.meta.url), 'utf8');
  return /^ACL SETUSER[^`]*/m.exec(manual)[0].trim().split(/\s+/);
}
