export const STYLE = `
* { box-sizing: border-box }
body { margin: 0 auto; padding: 32px 24px; max-width: 1048px; color: #222; background: white;
  font: 15px/1.5 "Helvetica Neue", Helvetica, Arial, sans-serif; overflow-wrap: anywhere }
header p { margin: 0; color: #555 }
h1 { margin: 2px 0 6px; font-size: 27px; line-height: 1.2 }
h2 { margin: 36px 0 12px; padding-bottom: 4px; font-size: 19px; border-bottom: 1px solid #ccc }
h3 { margin: 22px 0 6px; font-size: 15px }
.prose { white-space: pre-wrap; margin: 10px 0; font-size: 14px }
.note, figcaption, footer { color: #555; font-size: 13px }
footer { margin-top: 40px; padding-top: 8px; border-top: 1px solid #ccc }
.warning { margin: 8px 0; padding: 6px 12px; border-left: 4px solid #e69f00; background: #fdf6e6; font-size: 14px }
dl { display: grid; grid-template-columns: fit-content(30%) 1fr; gap: 2px 24px; margin: 12px 0 }
dt { color: #555 }
dd { margin: 0 }
.scroll { overflow: auto; max-height: 900px; margin: 8px 0 18px }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: 3px 7px; text-align: left; border-bottom: 1px solid #e3e3e3 }
table.wide { font-size: 12px }
.wide th, .wide td { padding: 3px 5px }
thead th { position: sticky; top: 0; background: #f3f4f6; vertical-align: bottom }
td.short, td.number { white-space: nowrap }
.number { text-align: right }
.status { padding: 1px 7px; border-radius: 4px; white-space: nowrap; background: #fbe9c6 }
.status.proved { background: #c9ecdc }
.status.answer { background: #d7e9f7 }
.status.failed { background: #f8d8cf }
figure { margin: 0 0 28px }
figcaption { margin-top: 6px; max-width: 860px }
.panels { display: flex; flex-wrap: wrap; gap: 10px 16px; align-items: flex-start }
.panel svg { font-family: inherit; font-size: 12px }
.panel { max-width: 100%; break-inside: avoid }
.panel > p { margin: 4px 0 0; font-size: 13px; font-weight: 600; width: 0; min-width: 100% }
.legend { display: flex; flex-wrap: wrap; gap: 0 16px; margin: 4px 0; font-size: 13px; width: 0; min-width: 100% }
.legend i { display: inline-block; width: 11px; height: 11px; margin-right: 5px; border-radius: 2px }
.statements { display: grid; grid-template-columns: fit-content(22%) minmax(0, 1fr); gap: 2px 24px; align-items: center }
.statements > span { color: #555; font-size: 13px }
.statements > div { overflow-x: auto; padding: 5px 2px; overflow-wrap: normal }
.declarations { display: flex; flex-wrap: wrap; gap: 8px 40px; overflow-wrap: normal }
.katex { font-size: 1.1em; position: relative }
.katex-display { margin: 0 }
.katex-display, .katex-display > .katex { text-align: left }
@media print { .scroll { max-height: none; overflow: visible } * { print-color-adjust: exact } }
`;
