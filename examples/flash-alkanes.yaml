format: 1
name: butane, pentane and hexane from liquid to vapor
description: >-
  Example 1 of Bullard and Biegler (1992). The paper states no pressure; 10 atm fits its bubble and dew points.
  The Antoine constants are used well above their range, as the warnings say.
components: [n-butane, n-pentane, n-hexane]
properties: {model: raoult}
flash:
  feed: {flow: 100 mol, composition: [0.2, 0.5, 0.3]}
  temperature: {from: 390 K, to: 412 K, step: 1 K}
  pressure: 10 atm
