local zero, minus = 0, -5
print(1 / (zero * minus), 1 / -zero, 1 / (zero // minus)) --> inf  inf  inf
print(1 / (minus % 5), 1 / (5 % minus)) --> inf  inf
print(1 / math.ceil(-0.5), 1 / math.tointeger(-0.0), 1 / (-0.0 | 0)) --> inf  inf  inf
