description: Four regions with two conditions each, and equations in a different order in each.
variables:
  x: {lower: -10, upper: 10, start: 5}
  y: {lower: -10, upper: 10, start: 5}
  u: {lower: -200, upper: 200}
  v: {lower: -200, upper: 200}
constraints: [u + y = -7, v - x = -2.5]
disjunctions:
  quadrant:
    first: {when: [x >= 0, y >= 0], constraints: [u = x + x^2, v = 2 * y]}
    second: {when: [x <= 0, y >= 0], constraints: [2 * y = v, u = 3 * x]}
    third: {when: [x <= 0, y <= 0], constraints: [3 * x = u, v = y^3 + 3.5 * y]}
    fourth: {when: [x >= 0, y <= 0], constraints: [v = y^3 + 3.5 * y, u = x + x^2]}
