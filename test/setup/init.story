// `install-regraft` stands in for a package manager: it lists regraft and links the built command.
run: printf '#!/bin/sh\nmkdir -p node_modules/.bin && cp "$HOME/bin/regraft" node_modules/.bin/ && echo "{ \\"devDependencies\\": { \\"regraft\\": \\"*\\" } }" > package.json\n' > "$HOME/bin/install-regraft"
run: printf '#!/bin/sh\nset -e\nprintf "name: say\\nrules: [{ match: shout(), replace: say() }]\\n" > "${1:-codemods}/say.yaml"\necho "shout();" > a.js\ngit add -A\ngit commit -m x\ngit show HEAD:./a.js | grep say\n' > "$HOME/bin/commit-is-fixed"
run: chmod +x "$HOME"/bin/*
[file .gitignore]
node_modules

## a new project gets a config, a folder and both hooks; a second run changes nothing
run: install-regraft && regraft init --dry | git apply --check && test ! -e .husky && regraft init
prints: created regraft.config.yaml
prints: created .husky/pre-merge-commit
run: grep '^node_modules/.bin/regraft hook pre-commit' .husky/pre-commit && commit-is-fixed && regraft init
prints: nothing was changed
unchanged
run: regraft doctor
prints: enables say

## a fresh worktree has no hooks: doctor says so, and the prepare script mends it
run: install-regraft && regraft init && git add -A && git commit -qnm setup && git worktree add -q "$SCRATCH/w" && regraft doctor
prints: not switched on in the worktree
exit1: cd "$SCRATCH/w" && regraft doctor
prints: husky is not switched on
prints: npm install
run: cd "$SCRATCH/w" && eval "$(node -p 'require("./package.json").scripts.prepare')" && install-regraft && commit-is-fixed
run: cd "$SCRATCH" && regraft init --husky

## run from outside a project that has no package.json, it leaves a hook that works
run: regraft init && mv "$HOME/bin/regraft" "$SCRATCH" && commit-is-fixed && test ! -e package.json && ! git grep -F "$PROJECT"
exit1: rm -r .git/regraft/bin && "$SCRATCH/regraft" doctor
prints: not on the PATH
exit1: git commit --allow-empty -m x
prints: not found

## an existing husky hook keeps its commands, after regraft and after what sets up the environment
run: install-regraft && regraft init && commit-is-fixed
prints: linted
// husky 8 has git start these scripts itself.
run: git config core.hooksPath .husky && regraft doctor
omits: not executable
[file .husky/pre-commit]
export PATH="$HOME/node/bin:$PATH"
# As lint-staged would.
exec echo linted
[then .husky/pre-commit]
export PATH="$HOME/node/bin:$PATH"
# Applies the codemods to what is staged, and stops the commit if an import would break.
node_modules/.bin/regraft hook pre-commit || exit $?

# As lint-staged would.
exec echo linted

## hooks in .git/hooks stay in force, whatever their language
run: printf '#!/usr/bin/env node\nconsole.log("mine ran")\n' > .git/hooks/pre-commit && printf '#!/bin/sh\necho message checked\n' > .git/hooks/commit-msg && chmod +x .git/hooks/*
run: regraft init && test ! -e .husky && commit-is-fixed
prints: mine ran
prints: message checked
run: regraft init
prints: nothing was changed

## core.hooksPath is kept, and the verdict of the hook there still counts
run: chmod +x tools/pre-commit && git config core.hooksPath tools && regraft init && commit-is-fixed && test "$(git config core.hooksPath)" = tools
exit1: touch veto && git commit --allow-empty -m x
[file tools/pre-commit]
#!/bin/sh
test ! -e veto

## hooks that other repositories share are neither changed nor switched off
run: printf '#!/bin/sh\n' > "$SCRATCH/pre-push" && git config --global core.hooksPath "$SCRATCH"
exit1: regraft init
prints: regraft hook pre-commit
run: test "$(ls "$SCRATCH")" = pre-push && ! git config --local core.hooksPath

## lefthook gets a command, and init says if lefthook is not installed
run: install-regraft && regraft init && regraft init && test ! -e .husky
prints: lefthook install
[file lefthook.yml]
# Ours.
pre-commit:
  commands:
    lint:
      run: eslint {staged_files}
[then lefthook.yml]
# Ours.
pre-commit:
  commands:
    lint:
      run: eslint {staged_files}
    regraft:
      priority: 1
      run: node_modules/.bin/regraft hook pre-commit
pre-merge-commit:
  commands:
    regraft:
      priority: 1
      run: node_modules/.bin/regraft hook pre-merge-commit

## init points out that lefthook would run regraft beside a formatter
run: install-regraft && regraft init
prints: in parallel
[file lefthook.yml]
pre-commit: { parallel: true }

## simple-git-hooks gets its commands in package.json, which keeps its form
run: printf '\xef\xbb\xbf{\r\n\t"devDependencies": {"regraft": "*"},\r\n\t"simple-git-hooks": {"pre-commit": "lint-staged"}\r\n}' > package.json && regraft init
prints: Run `simple-git-hooks`
run: grep -F $'\t\t"pre-commit": "node_modules/.bin/regraft hook pre-commit && lint-staged",\r' package.json && grep -a $'^\xef\xbb\xbf{' package.json

## a package below the root has its own config, which speaks for its folder only
run: cd 'apps/my shop' && install-regraft && cd src && regraft init && cd .. && echo 'shout();' > ../outside.js && commit-is-fixed
run: grep shout apps/outside.js && cd 'apps/my shop' && regraft doctor && regraft init
prints: nothing was changed
run: regraft doctor
prints: The hooks run regraft in apps/my shop
[file apps/my shop/src/index.js]
start();

## old scripts in codemods/ are not enabled, and new YAML beside them is
run: regraft init
prints: not enabled (wipe.js)
run: commit-is-fixed
[file codemods/wipe.js]
module.exports = () => 'wiped();';

## nor is old YAML
run: regraft init && commit-is-fixed codemods/regraft
[file codemods/old.yml]
id: of another tool

## the job for CI is added to what is there, once
run: regraft init --ci github && regraft init --ci gitlab && regraft init --ci gitlab && grep 'regraft check' .github/workflows/regraft.yml
run: test "$(grep -c '^regraft:' .gitlab-ci.yml)" = 1 && grep '^  stage: "verify"' .gitlab-ci.yml && grep '^lint:' .gitlab-ci.yml
[file .gitlab-ci.yml]
stages: [verify, ship]
lint: { stage: verify, script: lint }

## doctor names each way in which a hook fails to run
exit1: regraft doctor
prints: No pre-commit hook runs regraft
exit1: printf '#!/bin/sh\r\nexit 0\nregraft hook pre-commit\n' > .git/hooks/pre-commit && echo 'codemds: []' > regraft.config.yaml && regraft doctor
prints: chmod +x
prints: CRLF
prints: ends at line 2
prints: regraft.config.yaml:1
exit1: rm .git/hooks/* regraft.config.yaml && regraft init && HUSKY=0 regraft doctor --format json
prints: "code":"hooks-off"

## doctor looks for Node where a git client would
run: regraft init && mkdir -p ~/.config/husky && echo 'export PATH=/nowhere' > ~/.config/husky/init.sh && regraft doctor | tee "$SCRATCH/said"
prints: started from the desktop
run: grep -o 'export PATH[^`]*' "$SCRATCH/said" >> ~/.config/husky/init.sh && regraft doctor
omits: started from the desktop

## with the pre-commit framework, regraft runs before it, unless the framework's config lists it already
run: printf '#!/bin/sh\n# File generated by pre-commit\nexec "$0.legacy"\n' > .git/hooks/pre-commit && chmod +x .git/hooks/pre-commit
run: regraft init && commit-is-fixed && rm .git/hooks/pre-commit.legacy
run: echo 'repos: [{ repo: local, hooks: [{ id: regraft }] }]' > .pre-commit-config.yaml && regraft doctor && regraft init
prints: nothing was changed

## a job cannot install a tarball that lies outside the repository
run: echo '{ "devDependencies": { "regraft": "file:../regraft.tgz" } }' > package.json && regraft init --ci github --dry
prints: cannot install regraft from ../regraft.tgz
run: echo '{ "devDependencies": { "regraft": "file:regraft.tgz" } }' > package.json && regraft init --ci github --dry
omits: cannot install
