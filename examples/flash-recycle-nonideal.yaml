name: flash recycle, nonideal K values
description: >-
  flash-recycle.yaml with Raoult's law corrected, for "symopt sensitivity flash-recycle.yaml --to" this file. It stands
  in for the Chao-Seader model of Ganesh and Biegler (1986), Table III. Each K value is multiplied by a regular-solution
  activity coefficient, from the heats of vaporization and liquid volumes of that file, and by the fugacity and Poynting
  corrections of the pure component, from Abbott's second virial coefficient B. The enthalpies stay ideal. Critical
  constants and acentric factors are from ChemSep 8.3 (Kooijman and Taylor, Artistic License 2.0).
parameters:
  f1: 10
  f2: 15
  f3: 20
  f4: 20
  f5: 15
  f6: 10
  strength: 1 # scales the logarithm of the correction; 0 is Raoult's law
variables:
  split: {lower: 0.2, upper: 0.8, start: 0.5}
  P: {lower: 10, upper: 50, start: 25}
  T: {lower: 230, upper: 330, start: 280}
  e1: {lower: 0.001, start: 2}
  e2: {lower: 0.001, start: 3}
  e3: {lower: 0.001, start: 4}
  e4: {lower: 0.001, start: 4}
  e5: {lower: 0.001, start: 3}
  e6: {lower: 0.001, start: 2}
  l1: {lower: 0.001, start: 16}
  l2: {lower: 0.001, start: 24}
  l3: {lower: 0.001, start: 32}
  l4: {lower: 0.001, start: 32}
  l5: {lower: 0.001, start: 24}
  l6: {lower: 0.001, start: 16}
  r1: {lower: 0, upper: 100, start: 8}
  r2: {lower: 0, upper: 100, start: 12}
  r3: {lower: 0, upper: 100, start: 16}
  r4: {lower: 0, upper: 100, start: 16}
  r5: {lower: 0, upper: 100, start: 12}
  r6: {lower: 0, upper: 100, start: 8}
  hRecycle: {start: -25}
expressions:
  psi: 6894.757293168
  Tfeed: (100 + 459.67) / 1.8
  V: e1 + e2 + e3 + e4 + e5 + e6
  L: l1 + l2 + l3 + l4 + l5 + l6
  psat1: 10^(8.92828 - 803.997 / (T - 26.11)) / psi
  hV1: 0.008314462618 * (3.847 * (T - 298.15) + 0.005131 * (T^2 - 298.15^2) / 2 + 6.011e-05 * (T^3 - 298.15^3) / 3 - 7.893e-08 * (T^4 - 298.15^4) / 4 + 3.079e-11 * (T^5 - 298.15^5) / 5)
  hL1: hV1 - 19.04 * ((369.83 - T) / (369.83 - 231.05))^0.38
  hF1: 0.008314462618 * (3.847 * (Tfeed - 298.15) + 0.005131 * (Tfeed^2 - 298.15^2) / 2 + 6.011e-05 * (Tfeed^3 - 298.15^3) / 3 - 7.893e-08 * (Tfeed^4 - 298.15^4) / 4 + 3.079e-11 * (Tfeed^5 - 298.15^5) / 5) - 19.04 * ((369.83 - Tfeed) / (369.83 - 231.05))^0.38
  psat2: 10^(8.9178 - 908.8 / (T - 34.61)) / psi
  hV2: 0.008314462618 * (4.389 * (T - 298.15) + 0.007984 * (T^2 - 298.15^2) / 2 + 6.143e-05 * (T^3 - 298.15^3) / 3 - 8.2e-08 * (T^4 - 298.15^4) / 4 + 3.165e-11 * (T^5 - 298.15^5) / 5)
  hL2: hV2 - 22.07 * ((419.5 - T) / (419.5 - 266.89))^0.38
  hF2: 0.008314462618 * (4.389 * (Tfeed - 298.15) + 0.007984 * (Tfeed^2 - 298.15^2) / 2 + 6.143e-05 * (Tfeed^3 - 298.15^3) / 3 - 8.2e-08 * (Tfeed^4 - 298.15^4) / 4 + 3.165e-11 * (Tfeed^5 - 298.15^5) / 5) - 22.07 * ((419.5 - Tfeed) / (419.5 - 266.89))^0.38
  psat3: 10^(8.93266 - 935.773 / (T - 34.361)) / psi
  hV3: 0.008314462618 * (5.547 * (T - 298.15) + 0.005536 * (T^2 - 298.15^2) / 2 + 8.057e-05 * (T^3 - 298.15^3) / 3 - 1.0571e-07 * (T^4 - 298.15^4) / 4 + 4.134e-11 * (T^5 - 298.15^5) / 5)
  hL3: hV3 - 22.44 * ((425.12 - T) / (425.12 - 272.65))^0.38
  hF3: 0.008314462618 * (5.547 * (Tfeed - 298.15) + 0.005536 * (Tfeed^2 - 298.15^2) / 2 + 8.057e-05 * (Tfeed^3 - 298.15^3) / 3 - 1.0571e-07 * (Tfeed^4 - 298.15^4) / 4 + 4.134e-11 * (Tfeed^5 - 298.15^5) / 5) - 22.44 * ((425.12 - Tfeed) / (425.12 - 272.65))^0.38
  psat4: 10^(9.00827 - 967.5 / (T - 32.31)) / psi
  hV4: 0.008314462618 * (3.689 * (T - 298.15) + 0.019184 * (T^2 - 298.15^2) / 2 + 2.23e-05 * (T^3 - 298.15^3) / 3 - 3.426e-08 * (T^4 - 298.15^4) / 4 + 1.256e-11 * (T^5 - 298.15^5) / 5)
  hL4: hV4 - 22.72 * ((428.6 - T) / (428.6 - 274.03))^0.38
  hF4: 0.008314462618 * (3.689 * (Tfeed - 298.15) + 0.019184 * (Tfeed^2 - 298.15^2) / 2 + 2.23e-05 * (Tfeed^3 - 298.15^3) / 3 - 3.426e-08 * (Tfeed^4 - 298.15^4) / 4 + 1.256e-11 * (Tfeed^5 - 298.15^5) / 5) - 22.72 * ((428.6 - Tfeed) / (428.6 - 274.03))^0.38
  psat5: 10^(9.00958 - 967.32 / (T - 35.277)) / psi
  hV5: 0.008314462618 * (5.584 * (T - 298.15) - 0.00489 * (T^2 - 298.15^2) / 2 + 9.133e-05 * (T^3 - 298.15^3) / 3 - 1.0975e-07 * (T^4 - 298.15^4) / 4 + 4.085e-11 * (T^5 - 298.15^5) / 5)
  hL5: hV5 - 23.34 * ((435.5 - T) / (435.5 - 276.86))^0.38
  hF5: 0.008314462618 * (5.584 * (Tfeed - 298.15) - 0.00489 * (Tfeed^2 - 298.15^2) / 2 + 9.133e-05 * (Tfeed^3 - 298.15^3) / 3 - 1.0975e-07 * (Tfeed^4 - 298.15^4) / 4 + 4.085e-11 * (Tfeed^5 - 298.15^5) / 5) - 23.34 * ((435.5 - Tfeed) / (435.5 - 276.86))^0.38
  psat6: 10^(8.97786 - 1064.84 / (T - 41.136)) / psi
  hV6: 0.008314462618 * (7.554 * (T - 298.15) - 0.000368 * (T^2 - 298.15^2) / 2 + 0.00011846 * (T^3 - 298.15^3) / 3 - 1.4939e-07 * (T^4 - 298.15^4) / 4 + 5.753e-11 * (T^5 - 298.15^5) / 5)
  hL6: hV6 - 25.79 * ((469.7 - T) / (469.7 - 309.21))^0.38
  hF6: 0.008314462618 * (7.554 * (Tfeed - 298.15) - 0.000368 * (Tfeed^2 - 298.15^2) / 2 + 0.00011846 * (Tfeed^3 - 298.15^3) / 3 - 1.4939e-07 * (Tfeed^4 - 298.15^4) / 4 + 5.753e-11 * (Tfeed^5 - 298.15^5) / 5) - 25.79 * ((469.7 - Tfeed) / (469.7 - 309.21))^0.38
  liquidEnthalpy: l1 * hL1 + l2 * hL2 + l3 * hL3 + l4 * hL4 + l5 * hL5 + l6 * hL6
  liquidVolume: 7.57055e-05 * l1 + 8.96329e-05 * l2 + 9.65533e-05 * l3 + 8.93483e-05 * l4 + 8.74127e-05 * l5 + 0.000116126 * l6
  R: 8.314462618
  delta1: sqrt((1000 * (hV1 - hL1) - R * T) / 7.57055e-05)
  delta2: sqrt((1000 * (hV2 - hL2) - R * T) / 8.96329e-05)
  delta3: sqrt((1000 * (hV3 - hL3) - R * T) / 9.65533e-05)
  delta4: sqrt((1000 * (hV4 - hL4) - R * T) / 8.93483e-05)
  delta5: sqrt((1000 * (hV5 - hL5) - R * T) / 8.74127e-05)
  delta6: sqrt((1000 * (hV6 - hL6) - R * T) / 0.000116126)
  meanDelta: (7.57055e-05 * l1 * delta1 + 8.96329e-05 * l2 * delta2 + 9.65533e-05 * l3 * delta3 + 8.93483e-05 * l4 * delta4 + 8.74127e-05 * l5 * delta5 + 0.000116126 * l6 * delta6) / liquidVolume
  B1: R * 369.83 / 4248000 * (0.083 - 0.422 * (369.83 / T)^1.6 + 0.152 * (0.139 - 0.172 * (369.83 / T)^4.2))
  nonideality1: exp(strength * (7.57055e-05 * (delta1 - meanDelta)^2 + (B1 - 7.57055e-05) * (psat1 - P) * psi) / (R * T))
  B2: R * 419.5 / 4020000 * (0.083 - 0.422 * (419.5 / T)^1.6 + 0.194 * (0.139 - 0.172 * (419.5 / T)^4.2))
  nonideality2: exp(strength * (8.96329e-05 * (delta2 - meanDelta)^2 + (B2 - 8.96329e-05) * (psat2 - P) * psi) / (R * T))
  B3: R * 425.12 / 3796000 * (0.083 - 0.422 * (425.12 / T)^1.6 + 0.199 * (0.139 - 0.172 * (425.12 / T)^4.2))
  nonideality3: exp(strength * (9.65533e-05 * (delta3 - meanDelta)^2 + (B3 - 9.65533e-05) * (psat3 - P) * psi) / (R * T))
  B4: R * 428.6 / 4100000 * (0.083 - 0.422 * (428.6 / T)^1.6 + 0.218 * (0.139 - 0.172 * (428.6 / T)^4.2))
  nonideality4: exp(strength * (8.93483e-05 * (delta4 - meanDelta)^2 + (B4 - 8.93483e-05) * (psat4 - P) * psi) / (R * T))
  B5: R * 435.5 / 4210000 * (0.083 - 0.422 * (435.5 / T)^1.6 + 0.203 * (0.139 - 0.172 * (435.5 / T)^4.2))
  nonideality5: exp(strength * (8.74127e-05 * (delta5 - meanDelta)^2 + (B5 - 8.74127e-05) * (psat5 - P) * psi) / (R * T))
  B6: R * 469.7 / 3370000 * (0.083 - 0.422 * (469.7 / T)^1.6 + 0.251 * (0.139 - 0.172 * (469.7 / T)^4.2))
  nonideality6: exp(strength * (0.000116126 * (delta6 - meanDelta)^2 + (B6 - 0.000116126) * (psat6 - P) * psi) / (R * T))
maximize: e1^2 * e2 - e1^2 - e3^3 + e4 - sqrt(e5)
constraints:
  balance1: f1 + r1 = e1 + l1
  balance2: f2 + r2 = e2 + l2
  balance3: f3 + r3 = e3 + l3
  balance4: f4 + r4 = e4 + l4
  balance5: f5 + r5 = e5 + l5
  balance6: f6 + r6 = e6 + l6
  equilibrium1: P * e1 / V = nonideality1 * psat1 * l1 / L
  equilibrium2: P * e2 / V = nonideality2 * psat2 * l2 / L
  equilibrium3: P * e3 / V = nonideality3 * psat3 * l3 / L
  equilibrium4: P * e4 / V = nonideality4 * psat4 * l4 / L
  equilibrium5: P * e5 / V = nonideality5 * psat5 * l5 / L
  equilibrium6: P * e6 / V = nonideality6 * psat6 * l6 / L
  recycle1: r1 = (1 - split) * l1
  recycle2: r2 = (1 - split) * l2
  recycle3: r3 = (1 - split) * l3
  recycle4: r4 = (1 - split) * l4
  recycle5: r5 = (1 - split) * l5
  recycle6: r6 = (1 - split) * l6
  pump: hRecycle = (liquidEnthalpy + liquidVolume * (150 - P) * psi / 1000) / L
  energy: f1 * hF1 + f2 * hF2 + f3 * hF3 + f4 * hF4 + f5 * hF5 + f6 * hF6 + (r1 + r2 + r3 + r4 + r5 + r6) * hRecycle = e1 * hV1 + e2 * hV2 + e3 * hV3 + e4 * hV4 + e5 * hV5 + e6 * hV6 + liquidEnthalpy
