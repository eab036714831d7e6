/** PW3xx. */
export const order = {};
