description: Regions whose 0/1 values stand in an equation.
variables:
  x: {lower: 0, upper: 100, start: 1}
  cost: {lower: 0, upper: 1000}
constraints: [cost = 2 * x + 15 * size.large, cost + x = 105]
disjunctions:
  size:
    small: {when: [x <= 20]}
    large: {when: [x >= 20]}
