format: 1
name: benzene and toluene below the least reboiler duty
description: Example 6 of Bullard and Biegler (1992), with the pressures of column-low-reflux.yaml.
components: [benzene, toluene]
properties: {model: raoult}
column:
  stages: 25
  numberFrom: bottom
  pressure: {condenser: 1.05 bar, top: 1.08 bar, bottom: 1.12 bar, reboiler: 1.2 bar}
  feeds:
    - {stage: 7, flow: 100 kmol/h, composition: [0.7, 0.3], temperature: 372 K, pressure: 1.12 bar}
  distillateToFeed: 0.921
  reboilerDuty:
    [6.33 MJ/h, 5.06 MJ/h, 3.79 MJ/h, 2.53 MJ/h, 1.26 MJ/h, 0.633 MJ/h, 0.316 MJ/h, 0.0633 MJ/h, 0.0317 MJ/h, 0.00633 MJ/h]
