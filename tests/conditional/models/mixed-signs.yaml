description: Residuals that change sign within the other term, so that they must be split.
variables:
  x: {lower: -6, upper: 6, start: -5}
  y: {lower: -20, upper: 20}
constraints: [y + 3 * x = 6 + cos(2)]
disjunctions:
  side:
    left: {when: [x <= 0], constraints: [y = sin(2 * x)]}
    right: {when: [x >= 0], constraints: [y = cos(x)]}
