// An entry and the leases on it are fields of one hash. So every script has one key, as a cluster needs, and deleting
// that key both evicts the entry and takes the right to store from each load under way.
//
// The scripts are sent whole, with EVAL. A retry after NOSCRIPT would let later commands overtake an eviction.
//
// A full server checks only a script's first write, and lets a deletion pass. So each script that adds something does
// that before it deletes anything.
//
// They use only the commands that the first release used, so that an ACL rule which was written for it still serves.

const NOW = `local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
`;

/** A key outlasts the leases on it, so that a load which was too busy to renew its lease can still store its result. */
const KEEP = `local function keep(life)
  life = math.max(life, 60000)
  if redis.call('PTTL', KEYS[1]) < life then redis.call('PEXPIRE', KEYS[1], string.format('%.0f', life)) end
end
`;

/** Sorts the fields: entries as field and text, with `entry` first; live leases as field, token and deadline; waste. */
const SURVEY = `local entries, leases, waste = {}, {}, {}
local fields = redis.pcall('HKEYS', KEYS[1])
if fields.err then redis.call('DEL', KEYS[1]) end
table.sort(fields)
for _, field in ipairs(fields) do
  local text = redis.call('HGET', KEYS[1], field)
  if string.sub(field, 1, 5) == 'entry' then entries[#entries + 1] = { field, text }
  else
    local token, deadline = string.match(text, '^(%S+) (%d+)$')
    if token and tonumber(deadline) > now then leases[#leases + 1] = { field, token, tonumber(deadline) }
    else waste[#waste + 1] = field end
  end
end
`;

/** Writes the field `home`, and only then removes the waste. */
const STORE = (text: string): string => `redis.call('HSET', KEYS[1], home, ${text})
for _, field in ipairs(waste) do if field ~= home then redis.call('HDEL', KEYS[1], field) end end
`;

/** When an entry gets stale, and its kind: the fingerprint of its type, and its encoding. */
const HEADER = `'^1 (%-?%d+) (%S+ %S+) '`;

/** ARGV starts with a lease's field and token. A lapsed lease is still good while no one else has asked. */
const HELD = `local lease = redis.pcall('HGET', KEYS[1], ARGV[1])
if type(lease) ~= 'string' or string.match(lease, '^%S+') ~= ARGV[2] then return 0 end
`;

/** Gives the entries that stand beside the first. */
export const OTHERS = `local texts, fields = {}, redis.call('HKEYS', KEYS[1])
table.sort(fields)
for _, field in ipairs(fields) do
  if string.sub(field, 1, 6) == 'entry:' then texts[#texts + 1] = redis.call('HGET', KEYS[1], field) end
end
return texts`;

/**
 * ARGV: the field, a token, the lease's length, the caller's id, and the digest of entries that it has turned down
 * (`*` for any). Gives `entries` with their digest and texts, `busy` with the holder's token, or `lease` with the field
 * that it took and the kinds of the entries. A process that holds a lease on the key is never told to wait: the load
 * that would wait may be part of the one that it holds.
 */
export const CLAIM = `${NOW}${KEEP}${SURVEY}local texts, kinds = {}, {}
for i, entry in ipairs(entries) do
  texts[i] = entry[2]
  kinds[i] = select(2, string.match(entry[2], ${HEADER})) or ''
end
if #texts > 0 and ARGV[5] ~= '*' then
  local digest = redis.sha1hex(table.concat(texts))
  if digest ~= ARGV[5] then return { 'entries', digest, texts } end
end
local home, taken, holder = ARGV[1], false, false
for _, lease in ipairs(leases) do
  if lease[1] == home then taken = lease[2] end
  holder = holder or string.sub(lease[2], 1, #ARGV[4]) == ARGV[4]
end
if taken and not holder then return { 'busy', taken } end
if taken then home = 'lease:' .. ARGV[2] end
${STORE("string.format('%s %.0f', ARGV[2], now + ARGV[3])")}keep(ARGV[3])
return { 'lease', home, kinds }`;

/** ARGV: the field, the token, the lease's length. Gives 0 if the lease is lost. */
export const RENEW = `${HELD}${NOW}${KEEP}redis.call('HSET', KEYS[1], ARGV[1], string.format('%s %.0f', ARGV[2], now + ARGV[3]))
keep(ARGV[3])
return 1`;

/** ARGV: the field, the token. */
export const RELEASE = `${HELD}return redis.call('HDEL', KEYS[1], ARGV[1])`;

/**
 * ARGV: the field, the token, how long the entry is fresh, how long it is kept, its text, the channel, the message, its
 * kind, and the other kinds that it replaces. Up to three entries of further kinds stay, for the deploys that read them.
 * Gives 0 if the lease is lost, 1 for a new entry, and 2 if it replaced one, of which others may have copies.
 */
export const COMMIT = `${HELD}${NOW}${SURVEY}local home, life, kept, outcome, replaced = 'entry', tonumber(ARGV[4]), 0, 1, {}
for i = 8, #ARGV do replaced[ARGV[i]] = true end
for _, entry in ipairs(entries) do
  local stale, kind = string.match(entry[2], ${HEADER})
  local left = stale and stale + ARGV[4] - ARGV[3] - now or 0
  if left <= 0 or replaced[kind] or kept == 3 then waste[#waste + 1], outcome = entry[1], 2
  else
    kept, life = kept + 1, math.max(life, left)
    if entry[1] == 'entry' then home = 'entry:' .. ARGV[8] end
  end
end
for _, other in ipairs(leases) do if other[1] ~= ARGV[1] then life = math.max(life, other[3] - now) end end
waste[#waste + 1] = ARGV[1]
${STORE("string.format('1 %.0f ', now + ARGV[3]) .. ARGV[5]")}redis.call('PEXPIRE', KEYS[1], string.format('%.0f', life))
if outcome == 2 then redis.call('PUBLISH', ARGV[6], ARGV[7]) end
return outcome`;

/**
 * ARGV: how long the entry is fresh, how long it is kept, its text, the channel, the message, the deadline. Gives 1 and
 * the time at which the entry gets stale, or 0 and the present time if it is too late.
 */
export const PUT = `${NOW}if now > tonumber(ARGV[6]) then return { 0, now } end
local room = redis.pcall('HSET', KEYS[1], 'entry', '')
if type(room) == 'table' and not string.find(room.err, 'WRONGTYPE') then return room end
redis.call('UNLINK', KEYS[1])
redis.call('PUBLISH', ARGV[4], ARGV[5])
redis.call('HSET', KEYS[1], 'entry', string.format('1 %.0f ', now + ARGV[1]) .. ARGV[3])
redis.call('PEXPIRE', KEYS[1], ARGV[2])
return { 1, now + ARGV[1] }`;

/** For an entry's key or a tag's. ARGV: the channel, the message. */
export const EVICT = `redis.call('UNLINK', KEYS[1])
redis.call('PUBLISH', ARGV[1], ARGV[2])`;

/** Evicts unless a put's entry is there. ARGV: the channel, the message, the time at which that entry gets stale. */
export const EVICT_UNLESS = `local text = redis.pcall('HGET', KEYS[1], 'entry')
if type(text) == 'string' and string.match(text, ${HEADER}) == ARGV[3] then return end
${EVICT}`;

/** For a tag's key. ARGV: a token to use if it has none, and how long to keep it at least. Gives its token. */
export const STAMP = `${KEEP}local token = redis.pcall('GET', KEYS[1])
if type(token) ~= 'string' then
  token = ARGV[1]
  redis.call('SET', KEYS[1], token)
end
keep(ARGV[2])
return token`;

/** Tries each command that caching needs on a key of its own. It begins with a deletion, so a full server passes. */
export const PROBE = `for _, command in ipairs({ { 'UNLINK' }, { 'PEXPIRE', 1 }, { 'PTTL' }, { 'GET' }, { 'HGET', '' }, { 'HKEYS' },
  { 'HDEL', '' }, { 'DEL' }, { 'SET', '' }, { 'DEL' }, { 'HSET', '', '' }, { 'DEL' } }) do
  local reply = redis.pcall(command[1], KEYS[1], unpack(command, 2))
  if type(reply) == 'table' and reply.err then return { err = reply.err .. ' (' .. command[1] .. ')' } end
end`;

/** For the list of caches. ARGV: a cache, which is added if anyone keeps such a list. */
export const ENLIST = `if redis.call('PTTL', KEYS[1]) > 0 and not redis.call('HGET', KEYS[1], ARGV[1]) then
  redis.call('HSET', KEYS[1], ARGV[1], '')
end`;

/** ARGV: an id, and a life, for a list that is begun now. Gives the list's id, its last scan, the time and the fields. */
export const LIST = `${NOW}if not redis.call('HGET', KEYS[1], ':id') then
  redis.call('HSET', KEYS[1], ':id', ARGV[1], ':scan', '')
  redis.call('PEXPIRE', KEYS[1], ARGV[2])
end
return { redis.call('HGET', KEYS[1], ':id'), redis.call('HGET', KEYS[1], ':scan'), now, redis.call('HKEYS', KEYS[1]) }`;

/** ARGV: the id of the list as the scan began, the scan's number of pages, and the caches that it found. */
export const SCANNED = `${NOW}if redis.call('HGET', KEYS[1], ':id') ~= ARGV[1] then return end
for i = 3, #ARGV do redis.call('HSET', KEYS[1], ARGV[i], '') end
redis.call('HSET', KEYS[1], ':scan', string.format('%.0f %s', now, ARGV[2]))`;

/** Has no key. ARGV: two channels, and a message for the first. Gives how many more listen to the first. */
export const ROLL_CALL = `return redis.call('PUBLISH', ARGV[1], ARGV[3]) - redis.call('PUBLISH', ARGV[2], '')`;
