description: Regions that overlap. Only the hot term has a root in its region.
variables:
  T: {lower: 0, upper: 100, start: 10}
  heat: {lower: 0, upper: 100}
constraints: [T = 45 + heat]
disjunctions:
  thermostat:
    cold: {when: [T <= 60], constraints: [heat = 30]}
    hot: {when: [T >= 40], constraints: [heat = 5]}
