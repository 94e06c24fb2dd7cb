format: 1
name: five solvents with a UNIQUAC liquid
description: >-
  Example 3 of Bullard and Biegler (1992), with an ideal vapor and the shipped pair parameters, four of which are
  estimates. The paper states no pressure; 680 mmHg fits its bubble and dew points.
components: [methanol, acetone, methyl acetate, benzene, chloroform]
properties: {model: uniquac}
flash:
  feed: {flow: 100 mol, composition: [0.15, 0.40, 0.05, 0.20, 0.20]}
  temperature: [329 K, 329.8 K, 330 K, 330.5 K, 331 K, 331.5 K, 332 K, 332.7 K, 333 K, 334 K]
  pressure: 680 mmHg
