description: A bulk contract without a cap makes the profit endless.
variables: {buy: {lower: 0}, cost: {lower: 0}, sell: {lower: 0}}
maximize: 5 * sell - cost
constraints: [sell <= 0.9 * buy]
disjunctions:
  contract:
    spot: {when: [buy <= 100], constraints: [cost = 6 * buy]}
    bulk: {when: [buy >= 100], constraints: [cost = 200 + 4 * buy]}
