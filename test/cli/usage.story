## a mistyped command or flag gets a suggestion
exit2: regraft chekc
prints: Did you mean check?
exit2: regraft check --stagd
prints: Did you mean --staged?
exit2: regraft run --chnged
prints: Did you mean --changed?
exit2: regraft run -r 'charge($X)'
prints: needs a --pattern
exit2: regraft run --jobs 0
exit2: regraft run --staged --changed

## every command's help has an example
run: for c in $(regraft --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p' | grep -v help); do regraft $c --help | grep -c "^  .*regraft $c" || { echo "none for $c"; exit 1; }; done | wc -l
prints: 15
