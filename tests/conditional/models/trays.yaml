description: >-
  A binary stripper and rectifier of five stages. With little heat, stages lose their vapor; with much, their liquid.
  beta relaxes the equilibrium of a stage with one phase.
parameters: {boil: -0.5, cool: 0}
variables:
  L1: {lower: 0, upper: 10, start: 1}
  V1: {lower: 0, upper: 10, start: 1}
  x1: {lower: 0, upper: 1, start: 0.5}
  y1: {lower: 0, upper: 1, start: 0.5}
  T1: {lower: 300, upper: 420, start: 365}
  beta1: {lower: 0.05, upper: 20, start: 1}
  L2: {lower: 0, upper: 10, start: 1}
  V2: {lower: 0, upper: 10, start: 1}
  x2: {lower: 0, upper: 1, start: 0.5}
  y2: {lower: 0, upper: 1, start: 0.5}
  T2: {lower: 300, upper: 420, start: 365}
  beta2: {lower: 0.05, upper: 20, start: 1}
  L3: {lower: 0, upper: 10, start: 1}
  V3: {lower: 0, upper: 10, start: 1}
  x3: {lower: 0, upper: 1, start: 0.5}
  y3: {lower: 0, upper: 1, start: 0.5}
  T3: {lower: 300, upper: 420, start: 365}
  beta3: {lower: 0.05, upper: 20, start: 1}
  L4: {lower: 0, upper: 10, start: 1}
  V4: {lower: 0, upper: 10, start: 1}
  x4: {lower: 0, upper: 1, start: 0.5}
  y4: {lower: 0, upper: 1, start: 0.5}
  T4: {lower: 300, upper: 420, start: 365}
  beta4: {lower: 0.05, upper: 20, start: 1}
  L5: {lower: 0, upper: 10, start: 1}
  V5: {lower: 0, upper: 10, start: 1}
  x5: {lower: 0, upper: 1, start: 0.5}
  y5: {lower: 0, upper: 1, start: 0.5}
  T5: {lower: 300, upper: 420, start: 365}
  beta5: {lower: 0.05, upper: 20, start: 1}
expressions:
  hL1: 0.15 * (T1 - 360)
  hV1: 32 + 0.1 * (T1 - 360)
  hL2: 0.15 * (T2 - 360)
  hV2: 32 + 0.1 * (T2 - 360)
  hL3: 0.15 * (T3 - 360)
  hV3: 32 + 0.1 * (T3 - 360)
  hL4: 0.15 * (T4 - 360)
  hV4: 32 + 0.1 * (T4 - 360)
  hL5: 0.15 * (T5 - 360)
  hV5: 32 + 0.1 * (T5 - 360)
constraints:
  total1: L1 + V1 = V2 + 0.05
  light1: L1 * x1 + V1 * y1 = V2 * y2 + 0.05 * 0.9
  energy1: L1 * hL1 + V1 * hV1 = V2 * hV2 + -0.1 - cool
  volatile1: y1 = beta1 * exp(10.5 - 3707 / T1) * x1
  heavy1: 1 - y1 = beta1 * exp(10.7 - 4107 / T1) * (1 - x1)
  total2: L2 + V2 = L1 + V3
  light2: L2 * x2 + V2 * y2 = L1 * x1 + V3 * y3
  energy2: L2 * hL2 + V2 * hV2 = L1 * hL1 + V3 * hV3
  volatile2: y2 = beta2 * exp(10.5 - 3707 / T2) * x2
  heavy2: 1 - y2 = beta2 * exp(10.7 - 4107 / T2) * (1 - x2)
  total3: L3 + V3 = L2 + V4 + 1
  light3: L3 * x3 + V3 * y3 = L2 * x2 + V4 * y4 + 0.5
  energy3: L3 * hL3 + V3 * hV3 = L2 * hL2 + V4 * hV4 + 16
  volatile3: y3 = beta3 * exp(10.5 - 3707 / T3) * x3
  heavy3: 1 - y3 = beta3 * exp(10.7 - 4107 / T3) * (1 - x3)
  total4: L4 + V4 = L3 + V5
  light4: L4 * x4 + V4 * y4 = L3 * x3 + V5 * y5
  energy4: L4 * hL4 + V4 * hV4 = L3 * hL3 + V5 * hV5
  volatile4: y4 = beta4 * exp(10.5 - 3707 / T4) * x4
  heavy4: 1 - y4 = beta4 * exp(10.7 - 4107 / T4) * (1 - x4)
  total5: L5 + V5 = L4 + 0.05
  light5: L5 * x5 + V5 * y5 = L4 * x4 + 0.05 * 0.1
  energy5: L5 * hL5 + V5 * hV5 = L4 * hL4 + boil
  volatile5: y5 = beta5 * exp(10.5 - 3707 / T5) * x5
  heavy5: 1 - y5 = beta5 * exp(10.7 - 4107 / T5) * (1 - x5)
disjunctions:
  stage1:
    vaporless: {when: [beta1 - 1 >= V1], constraints: [V1 = 0]}
    both: {when: [beta1 - 1 <= V1, 1 - beta1 <= L1], constraints: [beta1 = 1]}
    dry: {when: [1 - beta1 >= L1], constraints: [L1 = 0]}
  stage2:
    vaporless: {when: [beta2 - 1 >= V2], constraints: [V2 = 0]}
    both: {when: [beta2 - 1 <= V2, 1 - beta2 <= L2], constraints: [beta2 = 1]}
    dry: {when: [1 - beta2 >= L2], constraints: [L2 = 0]}
  stage3:
    vaporless: {when: [beta3 - 1 >= V3], constraints: [V3 = 0]}
    both: {when: [beta3 - 1 <= V3, 1 - beta3 <= L3], constraints: [beta3 = 1]}
    dry: {when: [1 - beta3 >= L3], constraints: [L3 = 0]}
  stage4:
    vaporless: {when: [beta4 - 1 >= V4], constraints: [V4 = 0]}
    both: {when: [beta4 - 1 <= V4, 1 - beta4 <= L4], constraints: [beta4 = 1]}
    dry: {when: [1 - beta4 >= L4], constraints: [L4 = 0]}
  stage5:
    vaporless: {when: [beta5 - 1 >= V5], constraints: [V5 = 0]}
    both: {when: [beta5 - 1 <= V5, 1 - beta5 <= L5], constraints: [beta5 = 1]}
    dry: {when: [1 - beta5 >= L5], constraints: [L5 = 0]}
