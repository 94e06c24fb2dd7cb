description: The badly scaled system of Powell (1970), without bounds.
variables:
  x: {start: 0}
  y: {start: 1}
constraints: [10000 * x * y = 1, exp(-x) + exp(-y) = 1.0001]
