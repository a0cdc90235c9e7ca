/** The store's atomic steps. An empty argument stands for "none". */
export const SCRIPTS = {
  swap: {
    numberOfKeys: 3,
    lua: `
      local entry, personal, due = unpack(KEYS)
      local key, expected, value, ttl, personalValue, personalTtl, dueAt, channel = unpack(ARGV)
      if (redis.call('GET', entry) or '') ~= expected then return 0 end
      if value == '' then redis.call('DEL', entry) else redis.call('SET', entry, value, 'PX', ttl) end
      if personalValue == '' then redis.call('DEL', personal)
      else redis.call('SET', personal, personalValue, 'PX', personalTtl) end
      if dueAt == '' then redis.call('ZREM', due, key)
      else
        redis.call('ZADD', due, dueAt, key)
        if redis.call('PTTL', due) < tonumber(ttl) then redis.call('PEXPIRE', due, ttl) end
      end
      -- A user who may not publish can still write.
      if channel ~= '' then redis.pcall('PUBLISH', channel, key) end
      return 1`,
  },
  claim: {
    numberOfKeys: 1,
    lua: `
      local now, untilTime, limit = unpack(ARGV)
      local keys = redis.call('ZRANGEBYSCORE', KEYS[1], '-inf', now, 'LIMIT', 0, limit)
      for _, key in ipairs(keys) do redis.call('ZADD', KEYS[1], untilTime, key) end
      return keys`,
  },
  increment: {
    numberOfKeys: 1,
    lua: `
      local count = redis.call('INCR', KEYS[1])
      if count == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end
      return { count, redis.call('PTTL', KEYS[1]) }`,
  },
};

/** The three keys of `swap`, and then its arguments. */
export type SwapArguments = [entry: string, ...rest: (string | number)[]];

declare module 'ioredis' {
  interface RedisCommander<Context> {
    swap(...keysAndArguments: SwapArguments): import('ioredis').Result<0 | 1, Context>;
    claim(due: string, now: number, until: number, limit: number): import('ioredis').Result<string[], Context>;
    increment(key: string, windowMs: number): import('ioredis').Result<[number, number], Context>;
  }
}
