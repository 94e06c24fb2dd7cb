description: A check valve that is closed or open, and if open laminar or turbulent, with a jump between.
variables:
  dp: {lower: -50, upper: 50, start: -10}
  q: {lower: 0, upper: 50}
  f: {lower: 0, upper: 10, start: 1}
constraints: [dp = 12 - q]
disjunctions:
  valve:
    closed: {when: [dp <= 0], constraints: [q = 0, f = 0]}
    open:
      when: [dp >= 0]
      constraints: [dp = f * q^2]
      disjunctions:
        regime:
          laminar: {when: [q <= 2], constraints: [f = 0.8 / q]}
          turbulent: {when: [q >= 2], constraints: [f = 1 / sqrt(q)]}
