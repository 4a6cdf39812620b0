/*
 * Each tag has a stamp: the server's time in microseconds when it was last invalidated, or a negative one from when it
 * was first used. An entry notes the stamps of its tags, and holds while they are all unchanged. So a stamp that Redis
 * evicts or loses causes a miss, never a stale hit.
 */

/** In milliseconds, how long an invalidation is remembered for the sake of computations that are still running. */
const MEMORY = 3_600_000;

const NOW = `local time = redis.call('TIME') local now = time[1] .. string.format('%06d', time[2])`;

/** Keys: the entry. Gives the time, and the text on a hit. */
export const READ = `${NOW}
local entry = redis.call('HGETALL', KEYS[1])
local text
for at = 1, #entry, 2 do
  if entry[at] == 'text' then text = entry[at + 1]
  elseif redis.call('GET', entry[at]) ~= entry[at + 1] then return { now } end
end
return { now, text }`;

/**
 * Keys: the entry, the stamp of its own key, then those of its tags. Values: the text, its life in milliseconds, and when
 * its computation began, or nothing for now. Gives 0 if it was invalidated since.
 */
export const WRITE = `${NOW}
if ARGV[3] ~= '' then
  local began = tonumber(ARGV[3])
  if tonumber(now) - began > ${MEMORY}000 then return 0 end
  for at = 2, #KEYS do
    if (tonumber(redis.call('GET', KEYS[at])) or 0) >= began then return 0 end
  end
else
  redis.call('SET', KEYS[2], now, 'PX', ${MEMORY})
end
redis.call('DEL', KEYS[1])
for at = 3, #KEYS do
  redis.call('SET', KEYS[at], '-' .. now, 'NX')
  if redis.call('PTTL', KEYS[at]) < tonumber(ARGV[2]) then redis.call('PEXPIRE', KEYS[at], ARGV[2]) end
  redis.call('HSET', KEYS[1], KEYS[at], redis.call('GET', KEYS[at]))
end
redis.call('HSET', KEYS[1], 'text', ARGV[1])
redis.call('PEXPIRE', KEYS[1], ARGV[2])
return 1`;

/** Keys: stamps to renew, then entries to remove. Values: how many of the keys are stamps. */
export const INVALIDATE = `${NOW}
for at = 1, #KEYS do
  if at > tonumber(ARGV[1]) then redis.call('DEL', KEYS[at])
  else redis.call('SET', KEYS[at], now, 'PX', ${MEMORY}) end
end`;
