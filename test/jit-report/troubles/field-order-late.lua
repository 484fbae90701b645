local function new(id, first, second, third)
  local job = { id = id, owner = "me", queue = "main", priority = 1, tries = 0 }
  job[first], job[second], job[third] = 0, 0, 0 -- mended: job.queued, job.started, job.ended = 0, 0, 0
  return job
end
local jobs = {
  new(1, "queued", "started", "ended"),
  new(2, "queued", "ended", "started"),
  new(3, "started", "queued", "ended"),
  new(4, "started", "ended", "queued"),
  new(5, "ended", "queued", "started"),
}
for i = 1, 1000 do
  local job = jobs[i % 5 + 1]
  job.tries = job.tries + 1
end
