description: A pump on a rough pipe, laminar or turbulent, in SI units.
variables:
  v: {lower: 0, upper: 20}
  Re: {lower: 0, upper: 1.0e+7}
  f: {lower: 0, upper: 100}
  dp: {lower: 0, upper: 1.0e+7}
constraints: [Re = 50000 * v, dp = f * 2000 * 500 * v^2, dp = 400000 - 20000 * v^2]
disjunctions:
  regime:
    laminar: {when: [Re <= 2300], constraints: [f = 64 / Re]}
    turbulent: {when: [Re >= 2300], constraints: [1 / sqrt(f) = -2 * log10(0.001 / 3.7 + 2.51 / (Re * sqrt(f)))]}
