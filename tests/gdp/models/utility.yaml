description: Steam and power for a site. Nested choices, logic, an integer, a maximum, and watts and dollars.
variables:
  steam: {lower: 0, upper: 5.0e+7}
  power: {lower: 0, upper: 2.0e+7}
  fuel: {lower: 0, upper: 1.0e+8}
  bought: {lower: 0, upper: 2.0e+7}
  panels: {type: integer, lower: 0, upper: 6}
  capital: {lower: 0}
maximize: 9.0e+6 - 0.12 * fuel - 0.55 * bought - capital - 3.1e+5 * panels - 2.0e+5 * grid.firm
constraints: [power + bought + 7.0e+5 * panels >= 8.0e+6, steam >= 1.5e+7]
disjunctions:
  plant:
    boiler:
      constraints: [steam = 0.9 * fuel, power = 0, capital = 40 * steam^0.6]
    turbine:
      constraints: [steam <= 0.5 * fuel]
      disjunctions:
        frame:
          small: {constraints: [power <= 0.28 * fuel, power <= 5.0e+6, capital = 9.0e+5 + 0.05 * power]}
          large: {constraints: [power <= 9.0e+6 * log(fuel / 1.2e+7), capital = 1.4e+6 + 0.03 * power]}
  grid:
    firm: {}
    weak: {constraints: [bought <= 1.0e+6]}
logic: [plant.boiler implies grid.firm, not (frame.large and grid.weak)]
