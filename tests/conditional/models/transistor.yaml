description: A transistor with a resistive load, cut off, in triode or saturated. Amperes and volts.
parameters: {vg: 1.2, k: 2.0e-6, R: 5.0e+6}
variables: {vd: {lower: 0, upper: 5}, vs: {lower: 0, upper: 5}, i: {}}
constraints: [5 - vd = R * i, vs = 1.0e+5 * i]
disjunctions:
  mode:
    cutoff: {when: [vg - vs <= 0.7], constraints: [i = 0]}
    triode: {when: [vg - vs >= 0.7, vd <= vg - 0.7], constraints: [i = k * (2 * (vg - vs - 0.7) * (vd - vs) - (vd - vs)^2)]}
    saturated: {when: [vg - vs >= 0.7, vd >= vg - 0.7], constraints: [i = k * (vg - vs - 0.7)^2]}
