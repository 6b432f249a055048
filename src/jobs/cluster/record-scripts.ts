// Each change to a job's record is one script, so that nodes cannot get between its steps. All go by Redis's clock.
// KEYS: the record, then the sorted sets of unfinished, running, polled and ended jobs. ARGV[1] is the job's id.

const PRELUDE = `
local record, unfinished, running, polled, ended, id = KEYS[1], KEYS[2], KEYS[3], KEYS[4], KEYS[5], ARGV[1]
local time = redis.call("TIME")
local now = string.format("%d", time[1] * 1000 + math.floor(time[2] / 1000))
local function isOpen() return redis.call("HEXISTS", record, "order") == 1 end
`;

const BODIES = {
  /** The limit, whether it is polled, and then fields with their values. Gives nothing if the queue is full. */
  create: `
    if redis.call("ZCARD", unfinished) >= tonumber(ARGV[2]) then return false end
    redis.call("HSET", record, "submittedMs", now, unpack(ARGV, 4))
    redis.call("ZADD", unfinished, now, id)
    if ARGV[3] == "true" then redis.call("ZADD", polled, now, id) end
    return now`,

  /** The caller's ref if this keeps the job alive, and then the fields to leave out. */
  read: `
    if ARGV[2] ~= "" then
      if redis.call("HGET", record, "ref") ~= ARGV[2] then return {} end
      redis.call("ZADD", polled, "XX", now, id)
      redis.call("ZADD", ended, "XX", now, id)
    end
    local fields = {}
    for _, name in ipairs(redis.call("HKEYS", record)) do
      if name ~= ARGV[3] then table.insert(fields, { name, redis.call("HGET", record, name) }) end
    end
    local rank = redis.call("ZRANK", unfinished, id)
    if rank then table.insert(fields, { "rank", tostring(rank) }) end
    return fields`,

  /** Fields with their values. */
  advance: `
    if not isOpen() then return false end
    redis.call("HSETNX", record, "startedMs", now)
    redis.call("ZADD", running, "NX", now, id)
    redis.call("HSET", record, unpack(ARGV, 2))
    return 1`,

  /** A field, and what to add to it. */
  count: `return isOpen() and redis.call("HINCRBY", record, ARGV[2], ARGV[3])`,

  /** A field and its value. Gives the value that stands. */
  settle: `
    if not isOpen() then return false end
    redis.call("HSETNX", record, ARGV[2], ARGV[3])
    return redis.call("HGET", record, ARGV[2])`,

  /** The end, and the channel to tell. The first end stands. */
  end: `
    if not isOpen() then return false end
    redis.call("HSET", record, "end", ARGV[2], "endedMs", now)
    redis.call("HDEL", record, "order", "request")
    for _, set in ipairs({ unfinished, running, polled }) do redis.call("ZREM", set, id) end
    redis.call("ZADD", ended, now, id)
    redis.call("PUBLISH", ARGV[3], id)
    return 1`,

  /** For how many ms it must have lain unasked. */
  expire: `
    local askedMs = redis.call("ZSCORE", ended, id)
    if not askedMs or now - askedMs < tonumber(ARGV[2]) then return false end
    redis.call("ZREM", ended, id)
    redis.call("DEL", record)
    return 1`,

  /** The number of a key, an age in ms, and the most ids to give. */
  olderThan: `return redis.call("ZRANGEBYSCORE", KEYS[tonumber(ARGV[2])], "-inf", now - ARGV[3], "LIMIT", 0, ARGV[4])`,
};

export type ScriptName = keyof typeof BODIES;

export const SCRIPTS = Object.entries(BODIES).map(([name, body]) => ({ name, lua: PRELUDE + body }));
