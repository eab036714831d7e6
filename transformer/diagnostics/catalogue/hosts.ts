/** PW7xx. */
export const hosts = {};
