# Each target first installs the tools that it needs, if they are missing.

GO ?= go
RUNSUITE = $(GO) run ./internal/dev/suite/runsuite
MAIN_SUITES = paper integers reports everyday jvm
FUZZTIME ?= 1m
FUZZ = $(GO) test -run '^$$' -fuzztime $(FUZZTIME) -fuzzminimizetime 1s -fuzz

.PHONY: help demo test thorough lint cross install suites record recheck suites-current-z3 fuzz hunt hunt-prover steady bench real-diff mutants tools

help: ## list the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## \(.*\)/\1|\2/p' $(MAKEFILE_LIST) | awk -F'|' '{ printf "make %-18s %s\n", $$1, $$2 }'

demo: tools ## a proof from Java, a proof from Go and a counterexample
	$(GO) test -count=1 -v ./examples/demo

test: tools ## run the tests
	$(GO) test -timeout 30m ./...

lint: ## run go vet and golangci-lint
	@scripts/install-tools lint
	$(GO) vet ./...
	.tools/golangci-lint run ./...

cross: ## build for macOS and Windows
	GOOS=darwin GOARCH=arm64 $(GO) build ./...
	GOOS=windows GOARCH=amd64 $(GO) build ./...

install: ## install the commands pequod and pequod-gen
	$(GO) install ./cmd/...

suites: tools ## ask the questions with known answers
	$(RUNSUITE)

record: tools ## record the suites' verdicts, on an idle machine
	$(RUNSUITE) -record -audit=false

recheck: tools ## check the five main suites' certificates on the current release of Z3
	@scripts/install-tools z3-current
	$(RUNSUITE) -recheck "$(CURDIR)/.tools/z3-current/bin/z3" $(MAIN_SUITES)

suites-current-z3: ## the five main suites, on the current release of Z3
	@scripts/install-tools jdk z3-current
	PEQUOD_Z3="$(CURDIR)/.tools/z3-current/bin/z3" $(RUNSUITE) $(MAIN_SUITES)

thorough: tools ## run the end-to-end tests that rebuild the standard library, with -race among them
	$(GO) test -timeout 30m ./internal/dev/endtoend -thorough

fuzz: tools ## fuzz each parser for FUZZTIME
	$(FUZZ) FuzzParse ./internal/ir/text
	$(FUZZ) FuzzOpen ./internal/source/store
	$(FUZZ) FuzzClaim ./internal/claim/spec
	$(FUZZ) FuzzParse ./frontend/jvm/internal/classfile
	$(FUZZ) FuzzTranslate ./frontend/jvm

hunt: tools ## hunt for wrong verdicts in random programs
	$(GO) run ./internal/dev/hunt/runhunt -timeout 1s

hunt-prover: tools ## give the prover alone the false claims of the suites and of random programs
	$(RUNSUITE) -prover -timeout 1s
	$(GO) run ./internal/dev/hunt/runhunt -prover -timeout 1s -pairs 1000

steady: tools ## check that the five main suites' verdicts do not change under load
	$(RUNSUITE) -repeat 20 -load 2 $(MAIN_SUITES)

bench: tools ## measure the suites, beside two baselines
	$(GO) run ./internal/dev/bench

real-diff: tools ## measure pequod diff on the refactorings that go fix makes
	$(GO) run ./internal/dev/realdiff

mutants: tools ## check that pequod diff passes no mutant of the standard library that its tests kill
	$(GO) run ./internal/dev/mutants/runmutants -killed 2000

tools: ## install Z3 and a JDK
	@scripts/install-tools z3 jdk
