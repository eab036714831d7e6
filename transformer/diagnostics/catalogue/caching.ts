/** PW4xx. */
export const caching = {};
