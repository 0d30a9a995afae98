# Checks that take too long for `make test`.
.PHONY: fuzz valgrind sanitize

FUZZ_SEED ?= $(shell date +%s)
FUZZ_COUNT ?= 100000
checked_tests = $(or $(TESTS),sql test/trust/test_fuzz.py)

fuzz:
	@ONTODB_FUZZ_SEED=$(FUZZ_SEED) ONTODB_FUZZ_COUNT=$(FUZZ_COUNT) \
	    $(remake) test TESTS="test/trust/test_fuzz.py test/rdf/test_fuzz_documents.py"

valgrind:
	@$(top)/scripts/install-packages build test valgrind
	@$(remake) -s stage
	@$(cluster) run $(top)/scripts/with-valgrind $(top)/scripts/run-tests $(checked_tests)

# Undefined behaviour ends the backend. The objects differ, so they get a directory of their own.
sanitize:
	@dir=$$(mktemp -d -t ontodb-sanitize.XXXXXX) && trap 'rm -rf "$$dir"' EXIT && \
	    $(remake) -s -C "$$dir" test TESTS="$(checked_tests)" \
	    COPT='-fsanitize=undefined -fno-sanitize-recover=all -fno-sanitize=nonnull-attribute'
