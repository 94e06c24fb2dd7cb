name: ethyl acetate and water
description: A heteroazeotrope, for a T-x diagram. The parameters are those of esterification.yaml.
components: [ethyl acetate, water]
feed: [0.5, 0.5]
temperature: 345
pressure: 101325
liquid:
  model: uniquac
  r: [3.48, 0.92]
  q: [3.12, 1.4]
  b:
    - [0, -725.42001]
    - [103.52887, 0]
vapor:
  antoine:
    - [9.13361, 1195.13, -60.68]
    - [10.11564, 1687.537, -42.98]
