import { Unavailable } from './link/errors.js';
import type { Link } from './link/link.js';

/**
 * Hands on the keys that match, from every master, and gives the number of pages. It meets every key that is there from
 * its start to its end, and blocks a server for one page at a time. If a master is away, it does the others and rejects.
 */
export async function scan(link: Link, pattern: string, found: (names: string[]) => unknown): Promise<number> {
  if (link.isCluster) await link.findAllMasters();
  const { list, isWhole } = link.masters;
  let pages = 0;
  const scans = list.map(async (master) => {
    let cursor = '0';
    do {
      const page = (await master.send(['SCAN', cursor, 'MATCH', pattern, 'COUNT', '1000'])) as [string, string[]];
      if (page[1].length > 0) await found(page[1]);
      cursor = page[0];
      pages++;
    } while (cursor !== '0');
  });
  await Promise.allSettled(scans);
  await Promise.all(scans);
  if (!isWhole) throw new Unavailable();
  return pages;
}
