/** Programs whose time and memory should grow in step with `n`. They are no files, so `ravic bench` passes them by. */

export interface Workload {
  readonly name: string;
  /** The smaller of the two values of `n`. */
  readonly size: number;
  readonly code: string;
}

export const WORKLOADS: readonly Workload[] = [
  {
    name: 'parsing',
    size: 5_000,
    code: `assert(load(("do local a = {x = 1, 'two'} if a.x > 0 then f(a, a.x + 2) end end\\n"):rep(n)))`,
  },
  {
    name: '.. in a loop',
    size: 500_000,
    code: 'local s = "" for i = 1, n do s = s .. "ab" end assert(s:byte(-1) == 98)',
  },
  { name: 'table.insert', size: 1_000_000, code: 'local t = {} for i = 1, n do table.insert(t, i) end' },
  {
    name: 'a table as a queue',
    size: 200_000,
    code: `local queue, first, last = {}, 1, 0
      for i = 1, n do
        queue[last + 1], queue[last + 2], last = i, i, last + 2
        queue[first], first = nil, first + 1
      end
      while first <= last do queue[first], first = nil, first + 1 end`,
  },
  {
    name: 'next with deletions',
    size: 50_000,
    code: `local t = {}
      for i = 1, n do t[i], t[-i], t["k" .. i] = i, i, i end
      while next(t) ~= nil do t[next(t)] = nil end`,
  },
  {
    name: 'live coroutines',
    size: 10_000,
    code: `local all = {}
      for i = 1, n do all[i] = coroutine.wrap(function() while true do coroutine.yield(i) end end) end
      for _ = 1, 10 do for i = 1, n do assert(all[i]() == i) end end`,
  },
];
