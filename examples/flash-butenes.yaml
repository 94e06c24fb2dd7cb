format: 1
name: butane, cis-2-butene and pentane from liquid to vapor
description: >-
  Example 2 of Bullard and Biegler (1992). The paper prints propane and no pressure; pentane at 1500 mmHg fits its
  bubble and dew points.
components: [n-butane, cis-2-butene, n-pentane]
properties: {model: raoult}
flash:
  feed: {flow: 100 mol, composition: [0.35, 0.40, 0.25]}
  temperature: {from: 298 K, to: 312 K, step: 2 K}
  pressure: 1500 mmHg
