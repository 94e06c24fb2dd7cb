format: 1
name: five solvents down to no reflux
description: >-
  Example 7 of Bullard and Biegler (1992), with an ideal vapor and the shipped UNIQUAC pairs, four of which are
  estimates. The paper states neither the pressure nor the distillate; the balances of its Table 9 give 0.38.
components: [methanol, acetone, methyl acetate, benzene, chloroform]
properties: {model: uniquac}
column:
  stages: 17
  numberFrom: bottom
  pressure: 1 atm
  feeds:
    - {stage: 12, flow: 100 kmol/h, composition: [0.15, 0.40, 0.05, 0.20, 0.20], vaporFraction: 0}
  distillateToFeed: 0.38
  refluxRatio: [8.5, 7, 6, 5.5, 4.5, 4, 3, 2.5, 2, 1.5, 1, 0.75, 0.1, 0.001, 0.00005, 0.00004]
