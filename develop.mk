# Targets for trying, testing and checking the extension. Each uses a throwaway cluster.
.PHONY: stage start stop demo psql console test lint tidy

export PG_CONFIG
cluster = $(top)/scripts/cluster --stage tmp_stage
remake = $(MAKE) --no-print-directory -f $(top)/Makefile
tour = psql -X -q -a -v ON_ERROR_STOP=1 -P pager=off -P null=NULL -f $(top)/examples/bearings.sql
tour_namespace = http://example.org/bearings\#

stage:
	+@$(remake) -s $(if $(filter -j%,$(MAKEFLAGS)),,-j "$$(nproc)") all
	@rm -rf tmp_stage
	+@$(remake) -s install DESTDIR=$(CURDIR)/tmp_stage

# A cluster that stays up between commands. tmp_cluster links to it, because the server may be
# unable to read the checkout.
start: stage
	@test -d tmp_cluster || ln -sfn "$$(mktemp -d -t ontodb.XXXXXX)" tmp_cluster
	@$(cluster) --dir tmp_cluster start
	@echo "To connect: . $(CURDIR)/tmp_cluster/env && psql"

stop:
	@test ! -d tmp_cluster || $(cluster) --dir tmp_cluster destroy
	@rm -f tmp_cluster

demo:
	@$(top)/scripts/install-packages build
	@$(remake) -s stage
	@$(cluster) run $(tour)
	@echo "To browse this catalogue: run 'make console', and open http://127.0.0.1:$(PORT)/"

PORT ?= 7878
console:
	@$(top)/scripts/install-packages build
	@$(remake) -s stage
	@$(cluster) run sh -c '"$$@" >/dev/null && \
	    exec ontodb serve --writable --port=$(PORT) -n "$(tour_namespace)"' sh $(tour)

psql:
	@$(top)/scripts/install-packages build
	@$(remake) -s stage
	@$(cluster) run sh -c '"$$@" && PGOPTIONS="-c ontodb.namespace=$(tour_namespace)" psql' \
	    sh $(tour)

# TESTS names the files to run: make test TESTS="sql/syntax.sql test/property"
test:
	@$(top)/scripts/install-packages build test
	@$(remake) -s stage
	@$(cluster) --set fsync=off run $(top)/scripts/run-tests $(TESTS)

lint:
	@$(top)/scripts/install-packages build lint
	@$(top)/scripts/lint
	@$(remake) -s tidy

tidy: $(addsuffix .h,$(grammars))
	printf '%s\n' $(addprefix $(top)/,$(sources)) | xargs -P "$$(nproc)" -I {} \
	    clang-tidy --quiet {} -- -std=gnu11 -fno-caret-diagnostics $(CPPFLAGS) \
	    -Xclang -analyzer-config -Xclang max-nodes=20000
