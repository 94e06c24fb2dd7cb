description: Three generators, off or in one of two bands, without stated upper bounds.
variables: {p1: {lower: 0}, p2: {lower: 0}, p3: {lower: 0}, c1: {}, c2: {}, c3: {}}
minimize: c1 + c2 + c3
constraints: [p1 + p2 + p3 = 520]
disjunctions:
  g1:
    off: {constraints: [p1 = 0, c1 = 0]}
    low: {constraints: [100 <= p1 <= 210, c1 = 500 + 8 * p1 + 0.004 * p1^2]}
    high: {constraints: [290 <= p1 <= 400, c1 = 500 + 8 * p1 + 0.004 * p1^2]}
  g2:
    off: {constraints: [p2 = 0, c2 = 0]}
    on: {constraints: [80 <= p2 <= 300, c2 >= 300 + 7.5 * p2 + 0.006 * p2^2]}
  g3:
    off: {constraints: [p3 = 0, c3 = 0]}
    on: {constraints: [30 <= p3 <= 150, c3 >= 80 + 9 * p3 + 0.009 * p3^2]}
logic: ["atleast(2, not g1.off, g2.on, g3.on)"]
