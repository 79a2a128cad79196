# make          builds and verifies the default release in out/; ARGS="…" passes flags to `tafelwerk build`
# make test     runs the tests, the audit among them
# make check    runs the linter and the type checker
# make digests  fails if out/DIGESTS is not what the sources give
# make docs     rewrites docs/coverage.md from the checks, and the README's picture from the report
# make bench    measures speed and memory
# make mutants  plants bugs, one at a time, and fails if one gets through that is not marked so
# make calibrate  measures bias, coverage and false alarms on simulated portfolios; ARGS="trend 1000" chooses cases and runs
# make clean    removes what was compiled

.PHONY: release test check digests docs bench mutants calibrate clean
.DELETE_ON_ERROR:

INSTALLED := node_modules/.package-lock.json
COMPILED := dist/validators/passed.txt

release: $(COMPILED)
	@dist/bin/cli.cjs build $(ARGS)

test: $(INSTALLED)
	npm test

check: $(INSTALLED)
	npm run lint
	npm run typecheck

digests: release
	@git diff --exit-code HEAD -- out/DIGESTS || { echo "out/DIGESTS is stale: run make, and commit it."; exit 1; }

docs: release
	npm test -- docs/coverage --update
	node scripts/run.mjs scripts/report-picture.ts

bench: $(COMPILED)
	node test/bench/bench.mjs $(ARGS)

mutants: $(COMPILED)
	node test/mutants/run.mjs $(ARGS)

calibrate: $(COMPILED)
	@node scripts/run.mjs test/calibrate/run.ts $(ARGS)

clean: $(INSTALLED)
	npx rimraf dist

$(COMPILED): $(INSTALLED) tsconfig.json $(shell find pipeline schemas scripts)
	npm run --silent compile

$(INSTALLED): package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund
