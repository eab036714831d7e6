// Each contender imports a copy of its own, so that the engine optimises these call sites for it alone.

export const loopOver = (find) => (keys, calls) => {
  let sum = 0;
  for (let i = 0; i < calls; i++) sum += find(keys[i & 1023]).id;
  return sum;
};

export const awaitedLoopOver = (find) => async (keys, calls) => {
  let sum = 0;
  for (let i = 0; i < calls; i++) sum += (await find(keys[i & 1023])).id;
  return sum;
};
