format: 1
name: retrograde condensation of ethane and heptane
description: >-
  Example 4 of Bullard and Biegler (1992), taken on through the critical region. At 400 degF, liquid forms as the
  pressure falls from 54000 to 51000 mmHg.
components: [ethane, n-heptane]
properties:
  model: srk
  pairs: [{between: [ethane, n-heptane], k: 0}]
flash:
  feed: {flow: 100 mol, composition: [0.587, 0.413]}
  temperature: [395 degF, 400 degF]
  pressure: {from: 25000 mmHg, to: 60000 mmHg, step: 1000 mmHg}
