description: Terms without regions, of unequal size, with logic and a 0/1 value in an equation.
variables:
  x: {lower: 0, upper: 10, start: 1}
  y: {lower: 0, upper: 10, start: 1}
  cost: {lower: 0, upper: 100}
constraints: [x + y = 7, cost = 10 * first.b + y]
disjunctions:
  first:
    a: {constraints: [x = 1, y = 2]}
    b: {constraints: [x^2 = 9]}
  second:
    a: {constraints: [y <= 5]}
    b: {constraints: [y >= 3]}
logic: [first.b implies second.b]
