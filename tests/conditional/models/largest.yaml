description: The largest of three. No boundary has every region on one side of it.
variables:
  t: {lower: -10, upper: 10, start: -4}
  a: {lower: -200, upper: 200}
  b: {lower: -200, upper: 200}
  c: {lower: -200, upper: 200}
  m: {lower: -200, upper: 200}
constraints: [a = 1 - t, b = 2 + t / 2, c = t^2 / 4 - 6, m + 2 * t = 7]
disjunctions:
  top:
    a: {when: [a >= b, a >= c], constraints: [m = a]}
    b: {when: [b >= a, b >= c], constraints: [m = b]}
    c: {when: [c >= a, c >= b], constraints: [m = c]}
