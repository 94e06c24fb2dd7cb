#!/usr/bin/env bash
# Installs the committed package outside the checkout, from `npm pack` and from a git URL, and uses it as a user would.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

tarball=$scratch/$(cd "$root" && npm pack --silent --pack-destination "$scratch" | tail -n 1)

for source in "$tarball" "git+file://$root"; do
  project=$(mktemp -d "$scratch/project.XXXX")
  cd "$project"
  echo '{ "type": "module", "private": true }' >package.json
  npm install --silent --no-audit --no-fund "$source"

  npx --no symopt examples mass-balance toluene-water pipeline >/dev/null
  npx --no symopt compare mass-balance.yaml --formulation big-m,complementarity >comparison.txt
  grep -q solved comparison.txt
  npx --no symopt solve pipeline.ts >/dev/null
  npx --no symopt certify toluene-water.yaml --certificate proof.json --report proof.html >/dev/null
  npx --no symopt verify proof.json >/dev/null
  npx --no symopt sweep mass-balance.yaml --vary F1=40:50:40 --workers 2 >/dev/null
  npx --no symopt derive -e '(x^2 - 1) / (x - 1)' --simplify --quiet >/dev/null

  cat >use.ts <<'TYPESCRIPT'
import { solve, type SolveResult } from 'symopt';
import { loadModel } from 'symopt/node';
import pipeline from './pipeline.js';

const results: SolveResult[] = [await solve(pipeline, { lp: 'highs' }), await solve(await loadModel('mass-balance.yaml'))];
if (results.map(({ status }) => status).join() !== 'optimal,solved') throw new Error('the installed library gave no answer');
// @ts-expect-error The types must be real ones, not `any`.
void (() => solve(pipeline, { formulation: 'no such thing' }));
TYPESCRIPT
  "$root/node_modules/.bin/tsc" --strict --module nodenext --target es2022 use.ts
  node use.js
  echo "The package works when installed from ${source##*/}."
done
