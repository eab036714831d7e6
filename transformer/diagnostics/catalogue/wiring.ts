/** PW2xx. */
export const wiring = {};
