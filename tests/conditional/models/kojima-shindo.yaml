description: The complementarity problem of Kojima and Shindo (1986). One of its two solutions is degenerate.
variables:
  x1: {lower: 0, upper: 10}
  x2: {lower: 0, upper: 10}
  x3: {lower: 0, upper: 10}
  x4: {lower: 0, upper: 10}
complements:
  f1: [x1, 3 * x1^2 + 2 * x1 * x2 + 2 * x2^2 + x3 + 3 * x4 - 6]
  f2: [x2, 2 * x1^2 + x1 + x2^2 + 10 * x3 + 2 * x4 - 2]
  f3: [x3, 3 * x1^2 + x1 * x2 + 2 * x2^2 + 2 * x3 + 9 * x4 - 9]
  f4: [x4, x1^2 + 3 * x2^2 + 2 * x3 + 3 * x4 - 3]
