/** How long the start waits for a provider before it says so, in milliseconds. */
const PATIENCE = 5000;

const giveUps = new Set<() => void>();
const giveUpAll = (): void => giveUps.forEach((giveUp) => giveUp());

/**
 * Waits for one of Nest's providers, which may in turn be waiting for the context. If the process has nothing else to
 * do, that is certain, and the start fails: it would otherwise end with no word and a status of 0.
 */
export function waitFor(name: string, provider: Promise<unknown>): Promise<unknown> {
  const advice =
    `${name}, which is in the inject of PrewireModule.forRoot. It must be a singleton. ` +
    'If a factory makes it from a bean, set parallel: true, so that the bean need not wait its turn';
  const timer = setTimeout(() => console.warn(`Prewire is still waiting for Nest to make ${advice}`), PATIENCE);
  timer.unref?.();
  let giveUp!: () => void;
  const stalled = new Promise((_, reject) => (giveUp = () => reject(new Error(`Nest never made ${advice}`))));
  if (giveUps.add(giveUp).size === 1) process.on('beforeExit', giveUpAll);
  return Promise.race([provider, stalled]).finally(() => {
    clearTimeout(timer);
    if (giveUps.delete(giveUp) && giveUps.size === 0) process.off('beforeExit', giveUpAll);
  });
}
