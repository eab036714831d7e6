// An entry and the leases on it are fields of one hash. So every script has one key, as a cluster needs, and deleting
// that key both evicts the entry and takes the right to store from each load under way.
//
// The scripts are sent whole, with EVAL. A retry after NOSCRIPT would let later commands overtake an eviction.

const NOW = `local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
`;

/** A key outlasts the leases on it, so that a load which was too busy to renew its lease can still store its result. */
const KEEP = `local function keep(life)
  life = math.max(life, 60000)
  if redis.call('PTTL', KEYS[1]) < life then redis.call('PEXPIRE', KEYS[1], string.format('%.0f', life)) end
end
`;

/** Lists the live leases, as field, token and deadline, and removes the lapsed ones. */
const LEASES = `local function leases()
  local live = {}
  for _, field in ipairs(redis.call('HKEYS', KEYS[1])) do
    if field ~= 'entry' then
      local token, deadline = string.match(redis.call('HGET', KEYS[1], field), '^(%S+) (%d+)$')
      if token and tonumber(deadline) > now then live[#live + 1] = { field, token, tonumber(deadline) }
      else redis.call('HDEL', KEYS[1], field) end
    end
  end
  return live
end
`;

/** ARGV starts with a lease's field and token. A lapsed lease is still good while no one else has asked. */
const HELD = `local lease = redis.pcall('HGET', KEYS[1], ARGV[1])
if type(lease) ~= 'string' or string.match(lease, '^%S+') ~= ARGV[2] then return 0 end
`;

const WRITE = `local function write(fresh, text)
  return redis.call('HSET', KEYS[1], 'entry', string.format('1 %.0f ', now + fresh) .. text)
end
`;

/**
 * ARGV: the field, a token, the lease's length, the caller's id, and the digest of an entry that it has turned down
 * (`*` for any). Gives `entry` with the text and its digest, `busy`, or `lease` with the field that it took. A process
 * that holds a lease on the key is never told to wait: the load that would wait may be part of the one that it holds.
 */
export const CLAIM = `${NOW}${KEEP}${LEASES}local entry = redis.pcall('HGET', KEYS[1], 'entry')
if type(entry) == 'table' then redis.call('DEL', KEYS[1])
elseif entry and ARGV[5] ~= '*' then
  local digest = redis.sha1hex(entry)
  if digest ~= ARGV[5] then return { 'entry', entry, digest } end
end
local field, taken, holder = ARGV[1], false, false
for _, lease in ipairs(leases()) do
  taken = taken or lease[1] == field
  holder = holder or string.sub(lease[2], 1, #ARGV[4]) == ARGV[4]
end
if taken and not holder then return { 'busy' } end
if taken then field = 'lease:' .. ARGV[2] end
redis.call('HSET', KEYS[1], field, string.format('%s %.0f', ARGV[2], now + ARGV[3]))
keep(ARGV[3])
return { 'lease', field }`;

/** ARGV: the field, the token, the lease's length. Gives 0 if the lease is lost. */
export const RENEW = `${HELD}${NOW}${KEEP}redis.call('HSET', KEYS[1], ARGV[1], string.format('%s %.0f', ARGV[2], now + ARGV[3]))
keep(ARGV[3])
return 1`;

/** ARGV: the field, the token. */
export const RELEASE = `${HELD}return redis.call('HDEL', KEYS[1], ARGV[1])`;

/**
 * ARGV: the field, the token, how long the entry is fresh, how long it is kept, its text, the channel, the message.
 * Gives 0 if the lease is lost, 1 for a new entry, and 2 if it replaced one, of which others may have copies.
 */
export const COMMIT = `${HELD}${NOW}${LEASES}${WRITE}redis.call('HDEL', KEYS[1], ARGV[1])
local added = write(ARGV[3], ARGV[5])
local life = tonumber(ARGV[4])
for _, other in ipairs(leases()) do life = math.max(life, other[3] - now) end
redis.call('PEXPIRE', KEYS[1], string.format('%.0f', life))
if added == 1 then return 1 end
redis.call('PUBLISH', ARGV[6], ARGV[7])
return 2`;

/** ARGV: how long the entry is fresh, how long it is kept, its text, the channel, the message. */
export const PUT = `${NOW}${WRITE}redis.call('UNLINK', KEYS[1])
redis.call('PUBLISH', ARGV[4], ARGV[5])
write(ARGV[1], ARGV[3])
redis.call('PEXPIRE', KEYS[1], ARGV[2])`;

/** For an entry's key or a tag's. ARGV: the channel, the message. */
export const EVICT = `redis.call('UNLINK', KEYS[1])
redis.call('PUBLISH', ARGV[1], ARGV[2])`;

/** For a tag's key. ARGV: a token to use if it has none, and how long to keep it at least. Gives its token. */
export const STAMP = `${KEEP}local token = redis.pcall('GET', KEYS[1])
if type(token) ~= 'string' then
  token = ARGV[1]
  redis.call('SET', KEYS[1], token)
end
keep(ARGV[2])
return token`;
