/*
 * Each tag has a stamp: the server's time in microseconds when it was last invalidated, or a negative one from when it
 * was first used. An entry notes the stamps of its tags, and holds while they are all unchanged.
 *
 * The log lists what was changed lately, and when, for the sake of computations that are still running. It is complete
 * from its oldest item on. The roster lists the instances that use the cache (see roster.ts).
 *
 * Redis may evict any of these keys. Each is then lost as a whole, which causes misses, never a stale hit.
 */

/** In milliseconds, how long a change is remembered. */
const MEMORY = 3_600_000;
const LONGEST_LOG = 20_000;
/** In milliseconds. It is longer than any entry's life, and is there so that every key of the cache has an end. */
const ROSTER_LIFE = 400 * 86_400_000;

/** Every script gets these keys before its own. All entries depend on the first, which is a stamp. */
export function sharedKeys(prefix: string): [all: string, log: string, roster: string] {
  return [`${prefix}all`, `${prefix}changes`, `${prefix}instances`];
}

const START = `local all, log, roster = KEYS[1], KEYS[2], KEYS[3]
local time = redis.call('TIME') local now = time[1] .. string.format('%06d', time[2])
local function record(name)
  if redis.call('ZREMRANGEBYSCORE', log, '-inf', now - 2 * ${MEMORY}000) > 0 then
    redis.call('ZADD', log, now - ${MEMORY}000, 'start')
  end
  redis.call('ZADD', log, now, name)
  redis.call('ZREMRANGEBYRANK', log, 0, -${LONGEST_LOG + 1})
  redis.call('PEXPIRE', log, ${MEMORY})
end
local function invalidate(stamp)
  redis.call('SET', stamp, now, 'PX', ${MEMORY})
  record(stamp)
end`;

/**
 * Removes an id that is never on the roster. A read-only Redis refuses that, and its entries may have missed a change. A full one
 * takes it, and lets a script that has begun to write run to its end.
 */
const AS_WRITER = `${START} redis.call('SREM', roster, '-')`;

/** The instances on the roster that are not connected. `channels` is what stands before the id in a channel's name. */
const ABSENTEES = `local function absentees(channels)
  local absent = {}
  for _, id in ipairs(redis.call('SMEMBERS', roster)) do
    if id ~= '' and redis.pcall('PUBSUB', 'NUMSUB', channels .. id)[2] == 0 then absent[#absent + 1] = id end
  end
  return absent
end`;

/**
 * Keys: the entry. Values: the channels' start, and the reader's id, or nothing if it is not to be on the roster. Gives the
 * time and, on a hit, the text. In place of the time, it gives "unlisted" if the reader is missing from the roster, and
 * "absent" if an instance may have a change to this entry that it has not sent.
 */
export const READ = `${AS_WRITER} ${ABSENTEES}
local function miss()
  if redis.call('PEXPIRE', log, ${MEMORY}) == 0 then record('start') end
  return { now }
end
if redis.call('SISMEMBER', roster, ARGV[2]) == 0 then return { 'unlisted' } end
if #absentees(ARGV[1]) > 0 then return { 'absent' } end
local entry = redis.call('HGETALL', KEYS[4])
local text
for at = 1, #entry, 2 do
  if entry[at] == 'text' then text = entry[at + 1]
  elseif redis.call('GET', entry[at]) ~= entry[at + 1] then return miss() end
end
if not text then return miss() end
return { now, text }`;

/**
 * Keys: the entry, then the stamps of its tags. Values: the text, its life in milliseconds, and when its computation began,
 * or nothing for now. Gives 0 if it may have been invalidated since.
 */
export const WRITE = `${START}
local entry, stamps = KEYS[4], { all }
for at = 5, #KEYS do stamps[#stamps + 1] = KEYS[at] end
if ARGV[3] ~= '' then
  local began = tonumber(ARGV[3])
  local function hasChanged(name) return (tonumber(redis.call('ZSCORE', log, name)) or 0) >= began end
  local oldest = tonumber(redis.call('ZRANGE', log, 0, 0, 'WITHSCORES')[2])
  if not oldest or oldest > began or now - began > ${MEMORY}000 or hasChanged(entry) then return 0 end
  for _, stamp in ipairs(stamps) do if hasChanged(stamp) then return 0 end end
end
-- The first write is one that a full Redis refuses.
redis.call('SET', all, '-' .. now, 'NX')
if ARGV[3] == '' then record(entry) end
redis.call('DEL', entry)
for _, stamp in ipairs(stamps) do
  redis.call('SET', stamp, '-' .. now, 'NX')
  if redis.call('PTTL', stamp) < tonumber(ARGV[2]) then redis.call('PEXPIRE', stamp, ARGV[2]) end
  redis.call('HSET', entry, stamp, redis.call('GET', stamp))
end
redis.call('HSET', entry, 'text', ARGV[1])
redis.call('PEXPIRE', entry, ARGV[2])
return 1`;

/** Keys: stamps to renew, then entries to remove. Values: how many of those are stamps. */
export const INVALIDATE = `${AS_WRITER}
for at = 4, #KEYS do
  if at - 3 <= tonumber(ARGV[1]) then invalidate(KEYS[at])
  else redis.call('DEL', KEYS[at]) record(KEYS[at]) end
end`;

/** Values: an instance's id, or nothing. A roster that has gone may have listed an absentee, so a new one clears the cache. */
export const JOIN = `${AS_WRITER}
if redis.call('SADD', roster, '') == 1 then invalidate(all) end
redis.call('SADD', roster, ARGV[1])
redis.call('PEXPIRE', roster, '${ROSTER_LIFE}')`;

/** Values: an instance's id. */
export const LEAVE = `redis.call('SREM', KEYS[3], ARGV[1])`;

/** Values: the channels' start. Gives how many instances are absent. */
export const COUNT_ABSENT = `${AS_WRITER} ${ABSENTEES} return #absentees(ARGV[1])`;

/** Values: the channels' start. Takes the absentees off the roster, and clears the cache if there were any. Gives their number. */
export const STRIKE_OFF = `${AS_WRITER} ${ABSENTEES}
local absent = absentees(ARGV[1])
for _, id in ipairs(absent) do redis.call('SREM', roster, id) end
if #absent > 0 then invalidate(all) end
return #absent`;
