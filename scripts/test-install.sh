#!/usr/bin/env bash
# Installs the last commit of this checkout into new projects, as a user would, and has the hook fix one commit and stop
# another. It needs the registry, so `npm test` leaves it out.
#
#   scripts/test-install.sh [npm-tarball] [npm-git] [pnpm-tarball] [pnpm-git] [newest-node]     (default: all)
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export NO_COLOR=1 npm_config_audit=false npm_config_fund=false npm_config_update_notifier=false
export GIT_AUTHOR_NAME=Test GIT_AUTHOR_EMAIL=test@example.invalid
export GIT_COMMITTER_NAME=Test GIT_COMMITTER_EMAIL=test@example.invalid

# Packs a clone, so that files which are not committed cannot hide a fault.
tarball() {
  if [ ! -d "$work/source" ]; then
    git clone -q "$checkout" "$work/source"
    ln -s "$checkout/node_modules" "$work/source/node_modules"
    (cd "$work/source" && npm pack --pack-destination "$work" && npx publint --strict &&
      npx attw --profile esm-only "$work"/regraft-*.tgz) >&2
  fi
  package=$(echo "$work"/regraft-*.tgz)
  if tar -tzf "$package" | grep -vE '^package/((dist|hooks|schemas)/.*|package\.json|README\.md|LICENSE)$'; then
    echo 'The tarball holds files that users do not need.'
    return 1
  fi
}

# Puts packages from the registry first on the PATH.
use() {
  local folder
  folder=$(mktemp -d "$work/tools-XXXX")
  npm install --prefix "$folder" "$@"
  PATH="$folder/node_modules/.bin:$PATH"
}

new_project() {
  cd "$(mktemp -d "$work/project-XXXX")"
  git init -q
  echo '{ "name": "shop", "private": true, "type": "module" }' >package.json
  echo node_modules >.gitignore
}

commits_are_guarded() {
  printf 'name: charge\nrules:\n  - match: pay($X)\n    replace: charge($X)\n' >codemods/charge.yaml
  echo 'export const fee = pay(1);' >money.js
  echo "import { fee } from './money.js';" >shop.js
  git add -A
  git commit -m 'A commit that gets fixed'
  git show HEAD:money.js | grep 'charge(1)'

  echo 'export const toll = 1;' >money.js
  if git commit -am 'A commit that gets stopped' 2>"$work/stopped"; then return 1; fi
  grep missing-export "$work/stopped"
  git checkout -q money.js
  node_modules/.bin/regraft doctor
}

# A colleague gets the hooks by installing the dependencies.
a_clone_is_guarded() {
  git clone -q . "$PWD-clone"
  cd "$PWD-clone"
  "$@"
  echo 'pay(2);' >>shop.js
  git commit -am 'Fixed in a clone'
  git show HEAD:shop.js | grep 'charge(2)'
}

scenario() {
  case $1 in
  npm-tarball) tarball && new_project && npm install --save-dev "$package" ;;
  npm-git) new_project && npm install --save-dev "git+file://$checkout" ;;
  pnpm-tarball) tarball && use pnpm@10 && new_project && pnpm add --save-dev "$package" ;;
  pnpm-git) use pnpm@10 && new_project && pnpm add --save-dev --allow-build=regraft "git+file://$checkout" ;;
  newest-node) tarball && use node@latest npm@latest && new_project && npm install --save-dev "$package" ;;
  *) echo "There is no scenario $1." && false ;;
  esac || return
  if [[ $1 == pnpm-* ]]; then
    pnpm exec regraft init
    commits_are_guarded
    a_clone_is_guarded pnpm install
  else
    npx regraft init
    commits_are_guarded
    a_clone_is_guarded npm ci
  fi
  echo "Node $(node --version), npm $(npm --version)"
}

[ $# -gt 0 ] || set -- npm-tarball npm-git pnpm-tarball pnpm-git newest-node
failed=0
for name in "$@"; do
  # A shell ignores `set -e` within a condition, so the status is read afterwards.
  set +e
  (set -e; scenario "$name") >"$work/log" 2>&1 </dev/null
  status=$?
  set -e
  if [ $status = 0 ]; then
    echo "ok   $name ($(tail -n 1 "$work/log"))"
  else
    echo "FAIL $name"
    tail -n 40 "$work/log"
    failed=1
  fi
done
exit $failed
