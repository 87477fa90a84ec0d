[file a.js]
	const é = pay(1);

## a search shows each match in its line
run: regraft run -p 'pay($X)' > out.txt
[then out.txt]
a.js:1:12
   1 │ 	const é = pay(1);
     │ 	          ^^^^^^

regraft: 1 match in 1 file.

## JSON has the documented shape
run: regraft run -p 'pay($X)' -r 'charge($X)' --format json > out.txt
[then out.txt]
{"version":1,"written":true,"changed":["a.js"],"diagnostics":[]}

## colour is for terminals, and a file's text cannot steer one
run: printf 'pay("\033[2J");\n' > b.js && ! env -u NO_COLOR regraft run -p 'pay($X)' | grep -q $'\033'
run: env -u NO_COLOR FORCE_COLOR=1 regraft run -p 'pay($X)' a.js | grep -c $'\033'

## a warning is shown and passes
run: regraft check -t soft.yaml
prints: a.js:1:12 warning soft: Prefer charge.
[file soft.yaml]
name: soft
message: Prefer charge.
severity: warn
rules: [{ match: pay($X), replace: charge($X) }]

## a match inside another has a shape that reads as code
run: echo 'Math.pow(Math.pow(a, b) + Math.pow(c, d), e);' > nested.js
run: regraft run -p 'Math.pow($A, $B)' -r '$A ** $B' --dry --format html
prints: <b>3</b> changes<
prints: <b>1</b> shape<
