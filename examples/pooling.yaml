name: pooling
description: >
  Haverly's pooling problem (1978). Crudes A (3% sulfur) and B (1%) mix in one pool; crude C (2%) goes round it.
  The products X and Y may hold 2.5% and 1.5% of sulfur. The best profit is 400, and 100 is a local maximum.
  Solve it with --solver gop.
parameters:
  costB: 16
  demandX: 100
variables:
  A: {lower: 0}
  B: {lower: 0}
  poolToX: {lower: 0}
  poolToY: {lower: 0}
  cToX: {lower: 0}
  cToY: {lower: 0}
  sulfur: {lower: 1, upper: 3, start: 3}
expressions:
  X: poolToX + cToX
  Y: poolToY + cToY
maximize: 9 * X + 15 * Y - 6 * A - costB * B - 10 * (cToX + cToY)
constraints:
  poolBalance: A + B = poolToX + poolToY
  poolSulfur: 3 * A + B = sulfur * (poolToX + poolToY)
  qualityX: sulfur * poolToX + 2 * cToX <= 2.5 * X
  qualityY: sulfur * poolToY + 2 * cToY <= 1.5 * Y
  marketX: X <= demandX
  marketY: Y <= 200
