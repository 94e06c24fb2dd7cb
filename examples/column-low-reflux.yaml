format: 1
name: benzene and toluene below the least reflux
description: >-
  Example 5 of Bullard and Biegler (1992). The paper states no pressures. These are from Viswanathan and Grossmann's
  column for the same feed (FEEDTRAY in the GAMS model library); the paper credits its columns to Viswanathan.
components: [benzene, toluene]
properties: {model: raoult}
column:
  stages: 25
  numberFrom: bottom
  pressure: {condenser: 1.05 bar, top: 1.08 bar, bottom: 1.12 bar, reboiler: 1.2 bar}
  feeds:
    - {stage: 7, flow: 100 kmol/h, composition: [0.7, 0.3], vaporFraction: 0, pressure: 1.12 bar}
  distillateToFeed: 0.30
  refluxRatio: [1, 0.1, 0.01, 0.005, 0.001, 0.0005]
