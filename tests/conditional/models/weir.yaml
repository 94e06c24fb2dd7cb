description: A tank with an orifice, a weir and a siphon. Each flow is undefined below its level.
parameters: {inflow: 9}
variables:
  h: {lower: 0, upper: 10, start: 0.2}
  q1: {lower: 0, upper: 100}
  q2: {lower: 0, upper: 100}
  q3: {lower: 0, upper: 100}
constraints: [q1 + q2 + q3 = inflow]
disjunctions:
  orifice:
    dry: {when: [h <= 1], constraints: [q1 = 0]}
    wet: {when: [h >= 1], constraints: [q1 = 0.5 * sqrt(h - 1)]}
  weir:
    dry: {when: [h <= 4], constraints: [q2 = 0]}
    wet: {when: [h >= 4], constraints: [q2 = 8 * (h - 4)^1.5]}
  siphon:
    idle: {when: [h <= 7], constraints: [q3 = 0]}
    running: {when: [h >= 7], constraints: [q3 = 3 * log(h - 6)]}
