name: concave QP
description: >
  Test problem 2.1 of the collection of Floudas and Pardalos (1990). The minimum is -17 at (1, 1, 0, 1, 0), and many
  other vertices are local minima. Solve it with --solver falk-soland.
variables:
  x1: {lower: 0, upper: 1}
  x2: {lower: 0, upper: 1}
  x3: {lower: 0, upper: 1}
  x4: {lower: 0, upper: 1}
  x5: {lower: 0, upper: 1}
minimize: 42 * x1 + 44 * x2 + 45 * x3 + 47 * x4 + 47.5 * x5 - 50 * (x1^2 + x2^2 + x3^2 + x4^2 + x5^2)
constraints:
  capacity: 20 * x1 + 12 * x2 + 11 * x3 + 7 * x4 + 4 * x5 <= 40
