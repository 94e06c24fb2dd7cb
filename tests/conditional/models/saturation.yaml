description: A controller with a dead band and limits, started where its output is flat.
parameters: {demand: 0.4}
variables:
  e: {lower: -100, upper: 100, start: -60}
  u: {lower: -5, upper: 5}
constraints: [u + u^3 = demand + demand^3]
disjunctions:
  output:
    high: {when: [e >= 3], constraints: [1 = u]}
    low: {when: [e <= -3], constraints: [u = -1]}
    rising: {when: [1 <= e <= 3], constraints: [2 * u = e - 1]}
    dead: {when: [-1 <= e, e <= 1], constraints: [u = 0]}
    falling: {when: [-3 <= e <= -1], constraints: [e + 1 = 2 * u]}
