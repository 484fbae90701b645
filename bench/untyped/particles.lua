-- Float fields: particles that pull on each other inside a box.
local sqrt = math.sqrt

local function attract(a, b, dt)
  local dx, dy = b.x - a.x, b.y - a.y
  local distance = sqrt(dx * dx + dy * dy + 0.5)
  local pull = dt / (distance * distance * distance)
  a.vx, a.vy = a.vx + dx * pull * b.mass, a.vy + dy * pull * b.mass
  b.vx, b.vy = b.vx - dx * pull * a.mass, b.vy - dy * pull * a.mass
end

local function move(particle, dt)
  particle.x = particle.x + particle.vx * dt
  particle.y = particle.y + particle.vy * dt
  if math.abs(particle.x) > 20 then particle.vx = -particle.vx end
  if math.abs(particle.y) > 20 then particle.vy = -particle.vy end
end

return {
  gravity = function(scale)
    local energy = 0
    for round = 1, scale do
      local particles = {}
      for i = 1, 30 do
        particles[i] = { x = i * 7 % 31 - 15, y = i * 11 % 29 - 14, vx = 0, vy = 0, mass = 1 + (i + round) % 4 / 2 }
      end
      for _ = 1, 200 do
        for i = 1, #particles do
          for j = i + 1, #particles do
            attract(particles[i], particles[j], 0.01)
          end
          move(particles[i], 0.01)
        end
      end
      for _, particle in ipairs(particles) do
        energy = energy + particle.mass * (particle.vx * particle.vx + particle.vy * particle.vy) / 2
      end
    end
    return energy
  end,
}
